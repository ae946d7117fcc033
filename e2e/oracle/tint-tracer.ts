import { type Camera, type Light, type Material, Mesh, type Scene, type Texture } from 'shadecast';
import * as THREE from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { Tracer } from './tracer.js';

type Vector = THREE.Vector3;

const isSeenThrough = (material: Material) => material.alphaMode === 'blend' || (material.type === 'pbr' && material.transmission > 0);

/** The texel under a UV, from 0 to 1. The map's source is plain bytes, and it has no transform. */
function texel(map: Texture | null | undefined, { x, y }: THREE.Vector2) {
  if (!map) return [1, 1, 1, 1];
  const { width, height, data } = map.source as ImageData;
  const at = 4 * (Math.min(Math.floor(y * height), height - 1) * width + Math.min(Math.floor(x * width), width - 1));
  return [0, 1, 2, 3].map((channel) => data[at + channel] / 255);
}

/** One mesh that light passes through, placed relative to the camera. */
class Layer {
  private readonly bvh: MeshBVH;
  private readonly closed: boolean;
  private readonly scale: number;

  constructor(private readonly mesh: Mesh, eye: Vector) {
    const { positions, uvs, indices } = mesh.geometry.data;
    const matrix = new THREE.Matrix4().fromArray(mesh.worldMatrix).premultiply(new THREE.Matrix4().makeTranslation(eye.clone().negate()));
    const geometry = new THREE.BufferGeometry()
      .setAttribute('position', new THREE.Float32BufferAttribute(Array.from(positions), 3))
      .setAttribute('uv', new THREE.Float32BufferAttribute(Array.from(uvs!), 2))
      .setIndex(Array.from(indices!))
      .applyMatrix4(matrix);
    this.bvh = new MeshBVH(geometry);
    this.scale = Math.cbrt(Math.abs(matrix.determinant()));
    // Every edge of a closed mesh has a triangle on either side.
    const corner = (i: number) => [0, 1, 2].map((axis) => Math.round(positions[3 * indices![i] + axis] * 1e5)).join();
    const edges = Array.from(indices!, (_, i) => [corner(i), corner(i % 3 < 2 ? i + 1 : i - 2)]);
    const known = new Set(edges.map((edge) => edge.join(' ')));
    this.closed = edges.every(([from, to]) => known.has(`${to} ${from}`));
  }

  /** Where a ray crosses it, nearest first. A way into a closed mesh and the way out again are one crossing. */
  crossings(ray: THREE.Ray, length: number) {
    const hits = this.bvh.raycast(ray, THREE.DoubleSide, 0, length).sort((a, b) => a.distance - b.distance);
    return hits.filter((_, i) => !this.closed || i % 2 === 0);
  }

  /** The share of each channel that gets through at a UV. */
  passes(uv: THREE.Vector2) {
    const { material } = this.mesh;
    const [red, green, blue, mapAlpha] = texel(material.colorMap, uv);
    const alpha = material.alphaMode === 'blend' ? material.opacity * mapAlpha : 1;
    if (material.type !== 'pbr') return [1 - alpha, 1 - alpha, 1 - alpha];
    const clear = material.transmission * texel(material.transmissionMap, uv)[0] * (1 - material.metallic);
    const depth = material.thickness * this.scale / material.attenuationDistance;
    return new THREE.Color().setRGB(red, green, blue, THREE.SRGBColorSpace).toArray()
      .map((value, i) => 1 - alpha + alpha * clear * value * material.color[i] * material.attenuationColor[i] ** depth);
  }
}

/** Traces a light's straight way through blended surfaces and glass, to the opaque surfaces that the camera sees. */
export class TintTracer {
  private readonly opaque: Tracer;
  private readonly layers: Layer[];
  private readonly lightPosition: Vector;

  constructor(scene: Scene, camera: Camera, private readonly light: Light, aspect: number) {
    const meshes: Mesh[] = [];
    scene.traverse((node) => node instanceof Mesh && node.visible && isSeenThrough(node.material) && meshes.push(node));
    const eye = new THREE.Vector3().fromArray(camera.worldMatrix, 12);
    this.layers = meshes.map((mesh) => new Layer(mesh, eye));
    this.lightPosition = new THREE.Vector3().fromArray(light.worldMatrix, 12).sub(eye);
    for (const mesh of meshes) mesh.visible = false;
    this.opaque = new Tracer(scene, camera, light, aspect);
    for (const mesh of meshes) mesh.visible = true;
  }

  /**
   * The share of each channel that reaches what is seen at a place in the picture, and through how many layers. Null where a
   * picture cannot tell: behind glass as the camera sees it, outside a cone, or with a cosine to the light below `leastFacing`.
   */
  arrivingAt(x: number, y: number, leastFacing: number) {
    const surface = this.opaque.surfaceAt(x, y);
    if (!surface) return null;
    const { point, normal, faceNormal } = surface;
    const toLight = this.opaque.toLight(surface);
    if (this.opaque.cone(toLight) !== 'inside' || Math.min(normal.dot(toLight), faceNormal.dot(toLight)) < leastFacing) return null;
    if (this.through(new THREE.Ray(new THREE.Vector3(), point.clone().normalize()), point.length()).length) return null;
    if (!this.opaque.visibility(surface)) return { light: [0, 0, 0], layers: 0 };
    const distance = this.light.type === 'directional' ? Infinity : this.lightPosition.distanceTo(point);
    const tints = this.through(new THREE.Ray(point, toLight), distance);
    return { light: [0, 1, 2].map((i) => tints.reduce((product, tint) => product * tint[i], 1)), layers: tints.length };
  }

  private through(ray: THREE.Ray, length: number) {
    return this.layers.flatMap((layer) => layer.crossings(ray, length).map(({ uv }) => layer.passes(uv!)));
  }
}
