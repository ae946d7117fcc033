import {
  Bone, CascadedShadowGenerator, Color3, Color4, DirectionalLight, Engine, Light, Material, Matrix, Mesh, PBRMaterial, PointLight,
  Quaternion, Scene, ShadowGenerator, Skeleton, SpotLight, TargetCamera, TransformNode, Vector3, VertexData,
} from '@babylonjs/core';
import type * as Source from 'shadecast';
import { type Adapter, depthRange, isLight, isMesh, nodesOf, NORMAL_BIASES, oncePer, type Setting } from './adapter.js';

const RADIANS = Math.PI / 180;
const MATTE = { metallic: 0, roughness: 1, metallicF0Factor: 0 };
const forward = () => new Vector3(0, 0, -1);

function copyMaterial(source: Source.Material, scene: Scene, lights: number) {
  const finish = source.type === 'pbr' ? { metallic: source.metallic, roughness: source.roughness } : MATTE;
  return Object.assign(new PBRMaterial('', scene), finish, {
    albedoColor: new Color3(...source.color),
    backFaceCulling: !source.doubleSided,
    twoSidedLighting: source.doubleSided,
    maxSimultaneousLights: lights,
  });
}

function copyMesh({ data }: Source.Geometry, material: Material, scene: Scene) {
  const { positions, normals, indices, joints, weights } = data;
  const mesh = Object.assign(new Mesh('', scene), { material, sideOrientation: Material.CounterClockWiseSideOrientation });
  const arrays = Object.entries({ positions, normals, indices, matricesIndices: joints, matricesWeights: weights })
    .map(([name, values]) => [name, values && Array.from(values)]);
  Object.assign(new VertexData(), Object.fromEntries(arrays)).applyToMesh(mesh);
  return mesh;
}

/** Bones follow the joints' copies, as those from Babylon's glTF loader do. A joint must come after its parent. */
function copySkin({ joints, inverseBindMatrices }: Source.Skin, twins: Map<Source.SceneNode, TransformNode>, scene: Scene) {
  const skeleton = new Skeleton('', '', scene);
  const inverseBind = (i: number) => Matrix.FromArray(inverseBindMatrices, i * 16);
  joints.forEach((joint, i) => {
    const parent = joints.indexOf(joint.parent!);
    const rest = inverseBind(i).invert().multiply(parent < 0 ? Matrix.Identity() : inverseBind(parent));
    new Bone('', skeleton, skeleton.bones[parent], rest).linkTransformNode(twins.get(joint)!);
  });
  return skeleton;
}

function copyLight(source: Source.Light, scene: Scene, scale: number) {
  const light = source.type === 'directional' ? new DirectionalLight('', forward(), scene)
    : source.type === 'point' ? new PointLight('', Vector3.Zero(), scene)
    : new SpotLight('', Vector3.Zero(), forward(), 2 * source.outerAngle * RADIANS, 0, scene);
  Object.assign(light, { diffuse: new Color3(...source.color), intensity: source.intensity });
  if (source.type === 'spot') Object.assign(light, { innerAngle: 2 * source.innerAngle * RADIANS });
  if (source.type === 'directional') return light;
  // The standard falloff is linear, and so is none at all over an endless range.
  light.falloffType = source.falloff === 'inverse-square' ? Light.FALLOFF_GLTF : Light.FALLOFF_STANDARD;
  light.range = Math.min(source.range, 1e15);
  [light.shadowMinZ, light.shadowMaxZ] = depthRange(source, scale);
  return light;
}

export function adapt(setting: Setting): Adapter {
  const { camera, canvas, scale } = setting;
  const nodes = nodesOf(setting);
  const lights = nodes.filter(isLight);
  const useLargeWorldRendering = Math.hypot(...camera.position) > 1000 * scale;
  const engine = new Engine(canvas, false, { useExactSrgbConversions: true, useLargeWorldRendering, stencil: false });
  // Each light takes a uniform buffer, and those beyond the device's limit would be left out.
  const gl = canvas.getContext('webgl2')!;
  engine.disableUniformBuffers ||= lights.length + 4 > gl.getParameter(gl.MAX_VERTEX_UNIFORM_BLOCKS);
  const scene = Object.assign(new Scene(engine), { useRightHandedSystem: true, clearColor: new Color4(0, 0, 0, 1) });
  scene.detachControl();

  const twins = new Map<Source.SceneNode, TransformNode>();
  const materialOf = oncePer((source: Source.Material) => copyMaterial(source, scene, lights.length));
  const originals = oncePer((_: Source.Geometry) => new Map<Material, Mesh>());
  /** Meshes that are alike become instances of the first, as Babylon's glTF loader makes them. */
  const meshOf = (source: Source.Mesh) => {
    const [alike, material] = [originals(source.geometry), materialOf(source.material)];
    const shares = !source.skin && source.receiveShadow;
    if (shares && alike.has(material)) return alike.get(material)!.createInstance('');
    const mesh = Object.assign(copyMesh(source.geometry, material, scene), { receiveShadows: source.receiveShadow });
    if (shares) alike.set(material, mesh);
    return mesh;
  };
  const follow = (moved: Source.SceneNode[]) => {
    for (const node of moved) {
      const twin = twins.get(node)!;
      twin.position.fromArray(node.position);
      twin.rotationQuaternion!.fromArray(node.rotation);
      twin.scaling.fromArray(node.scale);
    }
  };
  for (const node of nodes) {
    const twin = isMesh(node) ? meshOf(node) : new TransformNode('', scene);
    twins.set(node, Object.assign(twin, { parent: twins.get(node.parent!) ?? null, rotationQuaternion: new Quaternion() }));
  }
  follow(nodes);
  const meshes = nodes.filter(isMesh);
  for (const mesh of meshes.filter(({ skin }) => skin)) {
    // Babylon moves a skin by its mesh's transform too, so that has to be the transform above the joints.
    Object.assign(twins.get(mesh)!, {
      skeleton: copySkin(mesh.skin!, twins, scene), parent: twins.get(mesh.skin!.joints[0].parent!),
      position: Vector3.Zero(), rotationQuaternion: new Quaternion(), scaling: Vector3.One(),
    });
  }

  const eye = new TargetCamera('', Vector3.Zero(), scene);
  eye.setTarget(forward());
  Object.assign(eye, { parent: twins.get(camera), fov: camera.fov * RADIANS, minZ: camera.near, maxZ: camera.far });
  const generators = lights.flatMap((source) => {
    const light = Object.assign(copyLight(source, scene, scale), { parent: twins.get(source) });
    if (!source.castShadow) return [];
    const generator = light instanceof DirectionalLight
      ? Object.assign(new CascadedShadowGenerator(source.shadow.mapSize, light), { numCascades: source.shadow.cascades })
      // One channel; and for a cube full floats, as Shadecast has, since the default halves are too coarse for any bias.
      : new ShadowGenerator(source.shadow.mapSize, light, source.type === 'point', null, true);
    generator.getShadowMap()!.renderList = meshes.filter(({ castShadow }) => castShadow).map((mesh) => twins.get(mesh) as Mesh);
    // The medium kernel is 3x3. Cubes have no such filter, and fall back to four Poisson taps.
    return Object.assign(generator, { usePercentageCloserFiltering: true, filteringQuality: ShadowGenerator.QUALITY_MEDIUM });
  });

  return {
    knobs: { bias: [0, 2e-5, 5e-5, 2e-4, 5e-4, 1e-3, 2e-3, 5e-3, 1e-2], normalBias: NORMAL_BIASES, faces: ['front', 'back'] },
    isReady: () => scene.isReady(true),
    follow,
    render() {
      engine.beginFrame();
      scene.render();
      engine.endFrame();
    },
    setShadowStrength: (strength) => generators.forEach((generator) => generator.darkness = 1 - strength),
    tune({ bias, normalBias, faces }) {
      for (const one of generators) Object.assign(one, { bias, normalBias: normalBias * scale, forceBackFacesOnly: faces === 'back' });
    },
    dispose: () => engine.dispose(),
  };
}
