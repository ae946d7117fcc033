import type { Frame } from '../passes/frame.js';
import type { Pipeline } from './pipeline.js';

/** Work in small steps. Each yields true if it is waiting for the driver, and false if it could go on. */
export type Steps = Generator<boolean, void>;

/** Waits until the GPU has done all that it was given, without blocking. */
export function* untilDrawn(gl: WebGL2RenderingContext): Steps {
  const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  gl.flush();
  try {
    while (fence && gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.UNSIGNALED) yield true;
  } finally {
    gl.deleteSync(fence);
  }
}

/** Uploads all that a scene holds, in sight or not, and waits for its programs. */
export function* warmUp(pipeline: Pipeline, frame: Frame): Steps {
  const { device, programs } = pipeline.gpu;
  pipeline.reserve(frame);
  for (const batch of [...frame.index.batches.all.values()]) {
    // The scene may have lost it meanwhile, and then nothing would free its copy.
    if (!batch.users) continue;
    pipeline.residency.upload(batch);
    yield false;
  }
  pipeline.surfacePass.linkSpares();
  // Where links cannot be asked after, asking for their result would block until they end.
  yield* untilDrawn(device.gl);
  for (const program of [...programs.all.values()]) {
    if (program.finished) continue;
    while (!program.linked) yield true;
    program.use();
    yield false;
  }
}
