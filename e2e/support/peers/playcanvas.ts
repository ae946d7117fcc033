import * as pc from 'playcanvas';
import type * as Source from 'shadecast';
import { type Adapter, depthRange, isLight, isMesh, nodesOf, NORMAL_BIASES, oncePer, type Setting } from './adapter.js';

const GAMMA = 2.2;
const LARGEST_ATLAS = 4096;
const NO_FALLOFF = 'float getFalloffLinear(float lightRadius, vec3 lightDir) { return 1.0; }';

const colorOf = (linear: Source.Color) => new pc.Color(...linear).gamma();

function copyMaterial(source: Source.Material) {
  const material = Object.assign(new pc.StandardMaterial(), {
    diffuse: colorOf(source.color),
    cull: source.doubleSided ? pc.CULLFACE_NONE : pc.CULLFACE_BACK,
    twoSidedLighting: source.doubleSided,
  }, source.type === 'pbr' && { useMetalness: true, metalness: source.metallic, gloss: 1 - source.roughness });
  material.update();
  return material;
}

function copyGeometry({ data: { positions, normals, indices, joints, weights } }: Source.Geometry, device: pc.GraphicsDevice) {
  const mesh = new pc.Mesh(device);
  mesh.setPositions(Array.from(positions));
  mesh.setNormals(Array.from(normals!));
  mesh.setIndices(Array.from(indices!));
  if (joints && weights) {
    mesh.setVertexStream(pc.SEMANTIC_BLENDINDICES, Array.from(joints), 4, undefined, pc.TYPE_UINT16);
    mesh.setVertexStream(pc.SEMANTIC_BLENDWEIGHT, Array.from(weights), 4);
  }
  mesh.update();
  return mesh;
}

function lightOptions(source: Source.Light, { camera, scale }: Setting) {
  const { mapSize, cascades } = source.shadow;
  const fades = source.type !== 'directional' && source.falloff === 'inverse-square';
  // Its inverse square has a factor of 16, and it takes an intensity below 1 to be gamma-encoded.
  const linear = source.intensity / Math.PI / (fades ? 16 : 1);
  const common = { color: colorOf(source.color), intensity: linear < 1 ? linear ** (1 / GAMMA) : linear, castShadows: source.castShadow };
  if (source.type === 'directional') {
    // The cascades share one texture, two to a side.
    const shadowResolution = mapSize * Math.min(cascades, 2);
    return { ...common, type: 'directional', numCascades: cascades, shadowResolution, shadowDistance: camera.far };
  }
  return {
    ...common,
    type: source.type === 'spot' ? 'spot' : 'omni',
    range: depthRange(source, scale)[1],
    falloffMode: fades ? pc.LIGHTFALLOFF_INVERSESQUARED : pc.LIGHTFALLOFF_LINEAR,
    ...source.type === 'spot' && { innerConeAngle: source.innerAngle, outerConeAngle: source.outerAngle },
  };
}

/** Lamps get equal tiles of one atlas, and a cube's face is a third of a tile. No lamp gets a larger map than it asks for. */
function atlasSize(lamps: Source.Light[]) {
  const tile = Math.min(...lamps.map(({ type, shadow }) => shadow.mapSize * (type === 'point' ? 3 : 1)));
  return Math.min(LARGEST_ATLAS, tile * Math.ceil(Math.sqrt(lamps.length)));
}

export function adapt(setting: Setting): Adapter {
  const { camera, canvas, scale } = setting;
  const nodes = nodesOf(setting);
  const { width, height } = canvas;
  const app = new pc.Application(canvas, { graphicsDeviceOptions: { antialias: false, alpha: false, stencil: false } });
  const device = app.graphicsDevice;
  app.setCanvasResolution(pc.RESOLUTION_FIXED, width, height);
  const lamps = nodes.filter(isLight).filter(({ type }) => type !== 'directional');
  if (lamps.length) app.scene.lighting.shadowAtlasResolution = atlasSize(lamps);
  // Its falloffs become the other engines' two: none at all, and a true inverse square.
  const chunks = pc.ShaderChunks.get(device, pc.SHADERLANGUAGE_GLSL);
  chunks.set('falloffLinearPS', NO_FALLOFF);
  chunks.set('falloffInvSquaredPS', chunks.get('falloffInvSquaredPS')!.replace('sqrDist + 1.0', 'sqrDist'));

  const twins = new Map(nodes.map((node) => [node, new pc.Entity('', app)]));
  const follow = (moved: Source.SceneNode[]) => {
    for (const node of moved) {
      const twin = twins.get(node)!;
      twin.setLocalPosition(...node.position);
      twin.setLocalRotation(...node.rotation);
      twin.setLocalScale(...node.scale);
    }
  };
  follow(nodes);
  for (const [node, twin] of twins) (twins.get(node.parent!) ?? app.root).addChild(twin);

  const materialOf = oncePer(copyMaterial);
  const meshOf = oncePer((source: Source.Geometry) => copyGeometry(source, device));
  for (const node of nodes.filter(isMesh)) {
    const instance = new pc.MeshInstance(meshOf(node.geometry), materialOf(node.material));
    const { castShadow: castShadows, receiveShadow: receiveShadows } = node;
    twins.get(node)!.addComponent('render', { meshInstances: [instance], castShadows, receiveShadows });
    if (!node.skin) continue;
    const { joints, inverseBindMatrices } = node.skin;
    const matrices = joints.map((_, i) => new pc.Mat4().set(Array.from(inverseBindMatrices).slice(i * 16, i * 16 + 16)));
    instance.mesh.skin = new pc.Skin(device, matrices, joints.map(({ name }) => name));
    instance.skinInstance = Object.assign(new pc.SkinInstance(instance.mesh.skin), { bones: joints.map((joint) => twins.get(joint)!) });
  }
  const lights = nodes.filter(isLight).map((source) => {
    // Its lights shine along -Y.
    const turned = new pc.Entity('', app);
    turned.setLocalEulerAngles(90, 0, 0);
    twins.get(source)!.addChild(turned);
    return turned.addComponent('light', lightOptions(source, setting)) as pc.LightComponent;
  });
  twins.get(camera)!.addComponent('camera', { fov: camera.fov, nearClip: camera.near, farClip: camera.far, clearColor: pc.Color.BLACK });

  return {
    knobs: { bias: [0, 0.003, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1], normalBias: NORMAL_BIASES, faces: ['front'] },
    gamma: GAMMA,
    isReady: () => true,
    follow,
    render() {
      app.update(1 / 60);
      app.render();
    },
    setShadowStrength: (strength) => lights.forEach((light) => light.shadowIntensity = strength),
    tune({ bias, normalBias }) {
      for (const light of lights) {
        // A point light's offset is a share of the distance, and no length.
        Object.assign(light, { shadowBias: bias, normalOffsetBias: light.type === 'omni' ? normalBias : normalBias * scale });
      }
    },
    dispose: () => app.destroy(),
  };
}
