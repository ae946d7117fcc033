// A user's program, written against release 0.1.0. It must go on compiling and working as it is: add to it, but change nothing.
import {
  type Bounds, boxGeometry, type Camera, checkerFloor, type Color, cylinderGeometry, type Degradation, DirectionalLight, type ErrorCode,
  Geometry, type GeometryData, gridFloor, type ImageSource, type Light, type Material, Mesh, OrthographicCamera, PbrMaterial,
  PerspectiveCamera, PhongMaterial, planeGeometry, PointLight, qualityPresets, type Quat, Renderer, type RendererOptions,
  type RendererStats, Scene, SceneNode, ShadecastError, type ShadowBias, type ShadowFilter, sphereGeometry, SpotLight, Texture,
  type ToneMapping, torusGeometry, UnlitMaterial, type Vec2, type Vec3,
} from 'shadecast';
import { type Animation, type GltfModel, type GltfOptions, type GltfWarning, loadGltf } from 'shadecast/gltf';
import { Inspector, type InspectorView, type ProbeResult, type RedrawnView, type Verdict } from 'shadecast/inspect';
import { loadSetup, saveSetup, type Setup } from 'shadecast/setup';

const canvas = document.querySelector('canvas')!;
const toneMapping: ToneMapping = 'none';
const shadowFilter: ShadowFilter = '3x3';
const options: RendererOptions = {
  ...qualityPresets.low, toneMapping, shadowFilter, exposure: 1, bloomStrength: 0.1, bloomThreshold: 2, pixelRatio: 1,
  targetFrameRate: null, shadowCullFace: 'none', frustumCulling: true,
};
const renderer = new Renderer(canvas, options);
const stripes: ImageSource = { width: 2, height: 1, data: new Uint8Array([255, 0, 0, 255, 0, 0, 255, 255]) };

function brightnessAt([x, y]: Vec2): number {
  const context = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d')!;
  context.drawImage(canvas, 0, 0);
  return context.getImageData(x, y, 1, 1).data[1];
}

function codeOf(action: () => unknown): ErrorCode | null {
  try {
    action();
  } catch (error) {
    if (error instanceof ShadecastError) return error.code;
  }
  return null;
}

/** Seen from above at 18 pixels to the metre, a cube floats at x = -2 and shades the middle of the floor. */
export async function draw() {
  const grey: Color = [0.5, 0.5, 0.5];
  const cube = new Mesh(boxGeometry(1), new PbrMaterial({ color: [1, 0, 0], metallic: 0, roughness: 0.5 }), { position: [-2, 2, 0] });
  const floor = new Mesh(planeGeometry(20), new PhongMaterial({ color: grey, specular: [0, 0, 0], shininess: 8 }));
  const sun = new DirectionalLight({ position: [-1, 1, 0], intensity: Math.PI * Math.SQRT2, shadow: { mapSize: 512 } }).lookAt([0, 0, 0]);
  const scene = new Scene({ ambient: [0, 0, 0], background: [0, 0, 0] }).add(floor, cube, sun);
  const camera: Camera = new OrthographicCamera({ position: [0, 8, 0], height: 10, near: 1, far: 20 }).lookAt([0, 0, 0], [0, 0, -1]);
  const inspector = new Inspector(renderer);
  const view: InspectorView = inspector.view;
  await renderer.prepare(scene, camera);
  renderer.render(scene, camera);
  const [shaded, lit] = [brightnessAt([160, 90]), brightnessAt([220, 90])];
  const probed: ProbeResult | null = inspector.probe(160, 90);
  const verdict: Verdict | undefined = probed?.lights[0].verdict;
  renderer.render(scene, camera);
  const redrawn: RedrawnView[] = inspector.redrawnViews();
  inspector.dispose();
  const stats: RendererStats = renderer.stats;
  const degradations: readonly Degradation[] = stats.degradations;
  const unshadowed: readonly Light[] = stats.unshadowedLights;
  cube.castShadow = false;
  renderer.render(scene, camera);
  const freed = brightnessAt([160, 90]);
  return { shaded, lit, freed, view, verdict, redrawn, lights: stats.lights, degradations, unshadowed };
}

export function edit() {
  const data: GeometryData = { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], indices: [0, 1, 2], uvs: [0, 0, 1, 0, 0, 1], mode: 'triangles' };
  const colorMap = new Texture(stripes, { wrapU: 'clamp', filter: 'nearest', mipmaps: false, offset: [0.5, 0] });
  const sheet = new Mesh(new Geometry(data), new UnlitMaterial({ colorMap, alphaMode: 'mask', doubleSided: true }), { name: 'sheet' });
  const group = new SceneNode({ position: [1, 2, 3], scale: [2, 2, 2] }).add(sheet);
  sheet.geometry.set({ positions: new Float32Array([0, 0, 0, 3, 0, 0, 0, 1, 0]) });
  const material: Material = sheet.material;
  material.color = [0, 1, 0];
  const scene = new Scene().add(group, gridFloor({ cellSize: 2 }), checkerFloor({ size: 4 }));
  for (const shape of [sphereGeometry(1, 8), cylinderGeometry(1, 2, 0, 8), torusGeometry(1, 0.2, 8)]) scene.add(new Mesh(shape));
  let meshes = 0;
  scene.traverse((node) => meshes += Number(node instanceof Mesh));
  const bounds: Bounds | null = group.computeBounds();
  const rotation: Quat = group.rotation;
  const background: Color = scene.background;
  const place: Vec3 = [sheet.worldMatrix[12], sheet.worldMatrix[13], sheet.worldMatrix[14]];
  const found = scene.find('sheet')?.parent === group && !scene.remove(sheet).find('sheet');
  const codes = [() => new PointLight({ intensity: NaN }), () => group.add(group), () => new Geometry({ positions: [0] })].map(codeOf);
  return { meshes, bounds, rotation, background, place, found, codes };
}

/** The model's first clip lifts the node "Model" by a metre in a second. */
export async function load(url: string) {
  let loaded = 0;
  const settings: GltfOptions = { signal: new AbortController().signal, scene: 0, onProgress: (progress) => loaded = progress.loaded };
  const model: GltfModel = await loadGltf(url, settings);
  const clip: Animation = model.animations[0];
  const warnings: GltfWarning[] = model.warnings;
  clip.speed = 0.5;
  clip.play();
  clip.update(0.5);
  const lifted: Vec3 | undefined = model.root.find('Model')?.position;
  const types = [...model.lights, ...model.cameras].map(({ type }) => type);
  model.dispose();
  return { lifted, types, sawProgress: loaded > 0, warned: warnings.some(({ code }) => code === 'GLTF_REPAIRED') };
}

/** A set-up with every kind of light, and hardly a default in it. */
export function save(): Promise<string> {
  const bias: ShadowBias = { constant: 0.001, slope: 0.002, polygonOffset: [1, 2] };
  const scene = new Scene({ ambient: { sky: [0.1, 0.2, 0.3], ground: [0.05, 0, 0] }, background: [0, 0, 0.25], haze: 0.01 }).add(
    new DirectionalLight({ name: 'Sun', rotation: [-0.6, 0, 0, 0.8], angularDiameter: 1, shadow: { cascades: 2, splits: [5, 20] } }),
    new PointLight({
      name: 'Glühbirne', position: [2, 3, 1], intensity: 40, range: 12, radius: 0.1, falloff: [1, 0.1, 0], shadow: { bias },
    }),
    new SpotLight({
      name: 'Key', position: [0, 5, 2], color: [1, 0.5, 0.25], innerAngle: 10, outerAngle: 40, beam: 2, gobo: stripes, goboRotation: 45,
      goboBlur: 0.25, shadow: { mapSize: 256, near: 0.5, far: 30 },
    }),
    new PointLight({ name: 'Spare', visible: false, castShadow: false }),
  );
  const camera = new PerspectiveCamera({ position: [0, 4, 7], fov: 48, near: 0.2, far: Infinity });
  Object.assign(renderer, qualityPresets.phone, { toneMapping: 'neutral', exposure: 1.5, targetFrameRate: 30, shadowCullFace: 'back' });
  return saveSetup({ scene, camera, renderer, extras: { title: 'Evening' } });
}

/** Opens a set-up, and saves what it made of it. */
export async function reopen(text: string): Promise<string> {
  const scene = new Scene();
  const { camera, extras }: Setup = await loadSetup(text, { scene, renderer });
  return saveSetup({ scene, camera: camera ?? undefined, renderer, extras });
}
