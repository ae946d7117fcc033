// `npm run assets`: writes every model and gobo. The same bytes come out each time.
import { writeFileSync } from 'node:fs';
import { gobos } from './gobos.js';
import { paint } from './picture.js';

function save(path: string, bytes: Uint8Array): void {
  writeFileSync(`assets/${path}`, bytes);
  console.log(`assets/${path}: ${(bytes.length / 1000).toFixed(1)} kB`);
}

for (const [name, painter] of Object.entries(gobos)) save(`gobos/${name}.png`, paint(512, painter));
