// `npm run assets`: writes every model, gobo, profile and texture. The same bytes come out each time.
import { writeFileSync } from 'node:fs';
import { chapel } from './chapel.js';
import { countryside } from './countryside.js';
import { crate } from './crate.js';
import { writeGlb } from './glb.js';
import { gobos } from './gobos.js';
import { house } from './house.js';
import { searchlight } from './lamps.js';
import { paint } from './picture.js';
import { profiles } from './profiles.js';
import { stage } from './stage.js';
import { stainedGlass } from './stained-glass.js';
import { truck } from './truck.js';
import { walker } from './walker.js';

function save(path: string, bytes: Uint8Array): void {
  writeFileSync(new URL(`../${path}`, import.meta.url), bytes);
  console.log(`assets/${path}: ${(bytes.length / 1000).toFixed(1)} kB`);
}

const models = { truck, crate, searchlight, stage, countryside, house, chapel, walker };
for (const [name, parts] of Object.entries(models)) save(`models/${name}.glb`, await writeGlb(parts));
for (const [name, painter] of Object.entries(gobos)) save(`gobos/${name}.png`, paint(512, painter));
for (const [name, bytes] of Object.entries(profiles)) save(`profiles/${name}.ies`, bytes);
save('textures/stained-glass.png', paint(768, stainedGlass));
