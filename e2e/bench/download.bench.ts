import { test } from '@playwright/test';
import { DOWNLOADS, kilobytesOf } from '../package/downloads.js';
import { projectRoot } from '../support/server.js';
import { printTable } from '../support/tables.js';

/** The README's first program in three.js, less the bloom, which is an add-on there. */
const IN_THREE = `
  import * as THREE from ${JSON.stringify(`${projectRoot}/node_modules/three/build/three.module.js`)};
  const renderer = new THREE.WebGLRenderer({ canvas: document.querySelector('canvas') });
  renderer.shadowMap.enabled = true;
  const material = new THREE.MeshStandardMaterial();
  const meshes = [new THREE.BoxGeometry(), new THREE.PlaneGeometry()].map((shape) => new THREE.Mesh(shape, material));
  renderer.render(new THREE.Scene().add(new THREE.DirectionalLight(), ...meshes), new THREE.PerspectiveCamera());`;

test('download size', async ({ context }) => {
  const rows = [];
  for (const { name, limit, weigh } of DOWNLOADS) rows.push({ Program: name, kB: await weigh(await context.newPage()), Limit: limit });
  const [first, ...others] = rows;
  const three = await kilobytesOf(IN_THREE);
  printTable('README.md: the download', [{ 'Download, gzipped': 'The program above', 'Shadecast, kB': first.kB, 'three.js, kB': three }]);
  printTable('docs/download.md: sizes', others);
});
