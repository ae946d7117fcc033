// `npm run assets`: writes every model and gobo. The same bytes come out each time.
import { writeFileSync } from 'node:fs';
import { countryside } from './countryside.js';
import { crate } from './crate.js';
import { writeGlb } from './glb.js';
import { gobos } from './gobos.js';
import { searchlight } from './lamps.js';
import { paint } from './picture.js';
import { stage } from './stage.js';
import { truck } from './truck.js';

function save(path: string, bytes: Uint8Array): void {
  writeFileSync(new URL(`../${path}`, import.meta.url), bytes);
  console.log(`assets/${path}: ${(bytes.length / 1000).toFixed(1)} kB`);
}

const models = { truck, crate, searchlight, stage, countryside };
for (const [name, parts] of Object.entries(models)) save(`models/${name}.glb`, await writeGlb(parts));
for (const [name, painter] of Object.entries(gobos)) save(`gobos/${name}.png`, paint(512, painter));
