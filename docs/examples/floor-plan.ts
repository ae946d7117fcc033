import { boxGeometry, Mesh, PbrMaterial, PerspectiveCamera, PointLight, Renderer, Scene, sphereGeometry, UnlitMaterial } from 'shadecast';
import { frame, OrbitControls, pick } from 'shadecast/controls';

// West, north, east and south edges, in metres.
const WALLS = [
  [0, 0, 9, 0.1], [0, 5.9, 9, 6], [0, 0, 0.1, 6], [8.9, 0, 9, 6], [5, 0, 5.1, 1.6], [5, 2.6, 5.1, 4], [5, 5, 5.1, 6], [5, 3.3, 9, 3.4],
];
const FURNITURE = [[0.4, 1, 1.3, 3.4], [2.6, 3.8, 4, 4.7], [6.8, 0.2, 8.4, 2.2], [8.2, 3.6, 8.8, 5.8]];
const LAMPS = { Lounge: [2.4, 1.6, 2.4], Bedroom: [6, 1.6, 1], Kitchen: [6.8, 1.6, 4.6] };

const canvas = document.querySelector('canvas')!;
const renderer = new Renderer(canvas, { toneMapping: 'neutral' });
const scene = new Scene({ ambient: '#6a7184', background: '#464b59' });
const camera = new PerspectiveCamera({ fov: 30, position: [0.5, 5, 2] }).lookAt([0, 0, 0]);
const draw = (): void => renderer.render(scene, camera);

function build(plan: number[][], height: number, color: string): void {
  const [box, material] = [boxGeometry(), new PbrMaterial({ color })];
  for (const [west, north, east, south] of plan) {
    const position = [(west + east) / 2, height / 2, (north + south) / 2];
    scene.add(new Mesh(box, material, { position, scale: [east - west, height, south - north] }));
  }
}
build([[0, 0, 9, 6]], 0.02, '#c9a77c');
build(WALLS, 2, '#f2efe9');
build(FURNITURE, 0.7, '#5f8a96');

// Each bulb has a checkbox too, for keyboards and screen readers.
const switches = new Map<Mesh, HTMLInputElement>();
for (const [name, position] of Object.entries(LAMPS)) {
  const light = new PointLight({ color: '#ffe2b8', intensity: 10, range: 9, radius: 0.05 });
  const bulb = new Mesh(sphereGeometry(0.25), new UnlitMaterial({ color: [4, 3, 2] }), { position, castShadow: false }).add(light);
  const checkbox = Object.assign(document.createElement('input'), { type: 'checkbox', checked: true });
  checkbox.addEventListener('change', () => {
    light.visible = checkbox.checked;
    bulb.material.color = checkbox.checked ? [4, 3, 2] : [0.2, 0.2, 0.2];
    draw();
  });
  document.querySelector('fieldset')!.appendChild(document.createElement('label')).append(checkbox, name);
  switches.set(bulb, checkbox);
  scene.add(bulb);
}

frame(scene, camera, canvas, { tight: true });
new OrbitControls(camera, canvas, { maxPolar: 70, touchAction: 'pan-y', onChange: draw });
new ResizeObserver(draw).observe(canvas);
canvas.addEventListener('click', (event) => {
  const hit = pick(event, scene, camera, canvas);
  if (hit) switches.get(hit.mesh)?.click();
});
