import { Fixture } from './fixtures.js';

const [ROWS, COLUMNS] = [500, 1000];

/** A sphere of a million triangles, with normals and UVs. */
export function sphere() {
  const [positions, uvs, indices] = [[], [], []] as number[][];
  for (let row = 0; row <= ROWS; row++) {
    for (let column = 0; column <= COLUMNS; column++) {
      const [down, round] = [(Math.PI * row) / ROWS, (2 * Math.PI * column) / COLUMNS];
      positions.push(Math.sin(down) * Math.sin(round), Math.cos(down), Math.sin(down) * Math.cos(round));
      uvs.push(column / COLUMNS, row / ROWS);
      const [at, below] = [row, row + 1].map((line) => line * (COLUMNS + 1) + column);
      if (row < ROWS && column < COLUMNS) indices.push(at, below, at + 1, at + 1, below, below + 1);
    }
  }
  const fixture = new Fixture();
  fixture.node('sphere', fixture.document.createPrimitive().setMaterial(fixture.material())
    .setAttribute('POSITION', fixture.accessor('VEC3', positions))
    .setAttribute('NORMAL', fixture.accessor('VEC3', positions))
    .setAttribute('TEXCOORD_0', fixture.accessor('VEC2', uvs))
    .setIndices(fixture.accessor('SCALAR', new Uint32Array(indices))));
  return fixture;
}
