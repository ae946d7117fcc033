import type { Frame } from '../passes/frame.js';
import type { Pipeline } from './pipeline.js';

/** The work of `prepare` in small steps. Each yields true if it is waiting for the driver, and false if it could go on. */
export function* warmUp({ gpu, surfacePass }: Pipeline, frame: Frame): Generator<boolean, void> {
  for (const batch of [...frame.index.batches.all.values()]) {
    // The scene may have lost it meanwhile, and then nothing would free its copy.
    if (!batch.users) continue;
    gpu.geometries.upload(batch.geometry);
    surfacePass.bindMaps(batch);
    yield false;
  }
  for (const program of [...gpu.programs.all.values()]) {
    if (program.finished) continue;
    while (!program.linked) yield true;
    program.use();
    yield false;
  }
}
