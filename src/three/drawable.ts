import { type Geometry, type Material, Mesh, SceneNode, type Skin } from 'shadecast';
import type * as THREE from 'three';
import { versionOf } from './attributes.js';
import { WHITE } from './constants.js';
import { NORMALS, type Range, SKINNED } from './geometries.js';
import type { AnyMaterial } from './material-options.js';
import type { MaterialMirror } from './materials.js';
import type { Resources } from './resources.js';
import { mirrorSkeleton } from './skeleton.js';
import { spriteMatrix } from './sprite.js';
import { LOOP, POINTS, SEGMENTS, STRIP } from './topology.js';
import { nonNegative } from './values.js';
import { Watch } from './watch.js';

/** BatchedMesh has no public way to list its instances or to tell of an edit. Quotes keep the build from shortening these names. */
interface Batched extends THREE.BatchedMesh {
  readonly '_instanceInfo': { 'active': boolean; 'visible': boolean; 'geometryIndex': number }[];
  readonly '_matricesTexture': THREE.DataTexture;
  readonly '_colorsTexture': THREE.DataTexture | null;
}

/** A group's worth of an object, or one instance of a batch. */
interface Part {
  geometry: Geometry | null;
  look: MaterialMirror | null;
}

const matrix = /* @__PURE__ */ new Array<number>(16).fill(0);
const range = {} as THREE.BatchedMeshGeometryRange;

/** An instance whose matrix is not finite is shrunk to nothing. */
function placeInstance(mesh: Mesh, matrices: ArrayLike<number>, instance: number): void {
  let sum = 0;
  for (let i = 0; i < 16; i++) sum += matrix[i] = matrices[instance * 16 + i];
  mesh.matrix = Number.isFinite(sum) ? matrix : matrix.fill(0);
}

/** A mesh, line, cloud of points or sprite: a node in its place, with a mesh for each group of each instance. */
export class Drawable {
  readonly node = new SceneNode();
  /** The frame in which it was last found in its scene. */
  frame = -1;
  readonly parts: Part[] = [];

  private readonly meshes: (Mesh | undefined)[] = [];
  private partCount = 0;
  private geometry: THREE.BufferGeometry | null = null;
  private skin: Skin | null = null;
  private readonly place = new Watch();
  private readonly style = new Watch();
  private readonly instances = new Watch();
  /** How a line or a cloud joins its vertices; null for a mesh, whose material says. */
  private readonly joining: number | null;
  private readonly kind: 'plain' | 'instanced' | 'batched' | 'sprite' | 'skinned';

  constructor(readonly object: THREE.Mesh, private readonly resources: Resources) {
    const is = (flag: string): boolean => !!Reflect.get(object, `is${flag}`);
    this.joining = is('Points') ? POINTS : is('LineSegments') ? SEGMENTS : is('LineLoop') ? LOOP : is('Line') ? STRIP : null;
    this.kind = is('InstancedMesh') ? 'instanced' : is('BatchedMesh') ? 'batched' : is('Sprite') ? 'sprite'
      : is('SkinnedMesh') ? 'skinned' : 'plain';
    this.node.extras.three = object;
  }

  show(order: number, override: THREE.Material | null): void {
    const { object, node, kind, style, resources, meshes } = this;
    const world = kind === 'sprite' ? spriteMatrix(object as never, resources) : object.matrixWorld.elements;
    if (this.place.list(world).changed()) node.matrix = world;
    if (kind === 'skinned' && (object as THREE.SkinnedMesh).skeleton) this.skin = mirrorSkeleton(object as THREE.SkinnedMesh, this.skin);
    this.findParts(override);
    const copies = kind === 'instanced' ? Math.max(Math.min(object.count, (object as THREE.InstancedMesh).instanceMatrix.count), 0) : 1;
    const restyled = style.see(copies).see(this.skin).see(object.castShadow).see(object.receiveShadow).number(order)
      .see(object.name).changed();
    if (restyled) this.dress(Math.floor(copies), order);
    if (kind === 'instanced') this.placeInstances(object as THREE.InstancedMesh, restyled);
    else if (kind === 'batched') this.placeBatch(object as Batched, restyled);
    const weights = object.morphTargetInfluences;
    for (let i = 0; weights && !(object as THREE.InstancedMesh).morphTexture && i < meshes.length; i++) {
      if (meshes[i]) meshes[i]!.morphWeights = weights;
    }
    if (!node.visible) node.visible = true;
  }

  /** A hidden object keeps its place on the GPU, so that showing it again is quick; but not once it has been disposed of. */
  hide(): void {
    const { geometry, parts, resources: { geometries, materials, textures } } = this;
    this.node.visible = false;
    let isKept = !!geometry && geometries.cache.has(geometry);
    for (let i = 0; isKept && i < parts.length; i++) {
      const { look } = parts[i];
      isKept = !look || materials.has(look.source);
      for (let t = 0; look && t < look.textures.length; t++) isKept &&= textures.cache.has(look.textures[t]);
    }
    if (isKept || !parts.length) return;
    this.style.changed();
    parts.length = 0;
    this.dress(0, 0);
  }

  private findParts(override: THREE.Material | null): void {
    const { object, parts } = this;
    const { material } = object;
    const { groups } = (this.geometry = object.geometry);
    this.partCount = 0;
    if (this.kind === 'batched') {
      for (const { active, visible, geometryIndex } of (object as Batched)._instanceInfo) {
        const group = active ? (object as Batched).getGeometryRangeAt(geometryIndex, range) : null;
        this.addPart(active ? material as THREE.Material : null, override, geometryIndex + 1, group);
        this.style.see(visible);
      }
    } else if (Array.isArray(material)) {
      for (let i = 0; i < groups.length; i++) this.addPart(material[groups[i].materialIndex!], override, i + 1, groups[i]);
    } else this.addPart(material, override, 0, null);
    if (parts.length > this.partCount) parts.length = this.partCount;
  }

  private addPart(own: THREE.Material | null, override: THREE.Material | null, index: number, group: Range | null): void {
    const { resources, joining, object: { geometry } } = this;
    const part = (this.parts[this.partCount++] ??= { geometry: null, look: null });
    const source = own?.visible && ((own.allowOverride && override) || own) as AnyMaterial;
    const look = (part.look = source ? resources.material(source, geometry) : null);
    part.geometry = null;
    if (look?.material) {
      const needs = joining === null ? look.needs | look.joining | (this.skin ? SKINNED : 0) : (look.needs & ~NORMALS) | joining;
      part.geometry = resources.geometries.mirror(geometry, needs, index, group, look.source.displacementMap ? look.source : null);
    }
    this.style.see(part.geometry).see(look?.material);
  }

  /** Makes the meshes match the parts. An instance keeps its meshes, so that only the shadows of what changed are drawn again. */
  private dress(copies: number, renderOrder: number): void {
    const { meshes, parts, node, skin, object: { name, castShadow, receiveShadow } } = this;
    const style = { name, skin, renderOrder, castShadow: !!castShadow && this.kind !== 'sprite', receiveShadow: !!receiveShadow };
    const count = copies * parts.length;
    node.name = name;
    // The last child is the quickest to remove.
    while (meshes.length > count) this.clear(meshes.pop());
    for (let i = 0; i < count; i++) {
      const { geometry, look } = parts[i % parts.length];
      if (!geometry) {
        meshes[i] = this.clear(meshes[i]);
        continue;
      }
      const material = look!.material as Material;
      if (!meshes[i]) node.add((meshes[i] = new Mesh(geometry, material, { extras: node.extras })));
      Object.assign(meshes[i]!, style, { geometry, material });
    }
  }

  private clear(mesh: Mesh | undefined): undefined {
    if (mesh) this.node.remove(mesh);
  }

  private placeInstances({ instanceMatrix, instanceColor, morphTexture, geometry }: THREE.InstancedMesh, restyled: boolean): void {
    const { meshes, parts } = this;
    const { color } = geometry.attributes;
    const colors = instanceColor ?? (color && 'isInstancedBufferAttribute' in color && parts[0]?.look?.source.vertexColors ? color : null);
    const watch = this.instances.see(instanceMatrix).see(instanceMatrix.version).see(colors).see(versionOf(colors));
    if (!watch.see(morphTexture).see(morphTexture?.version).changed() && !restyled) return;
    for (let i = 0; i < meshes.length; i++) {
      const mesh = meshes[i];
      const at = Math.floor(i / parts.length);
      if (!mesh) continue;
      placeInstance(mesh, instanceMatrix.array, at);
      mesh.tint = colors ? [nonNegative(colors.getX(at)), nonNegative(colors.getY(at)), nonNegative(colors.getZ(at))] : WHITE;
      if (!morphTexture) continue;
      // Each row begins with the weight that is left for the base shape.
      const { data, width } = morphTexture.image;
      mesh.morphWeights = [...data!.subarray(at * width + 1, (at + 1) * width)];
    }
  }

  private placeBatch({ _instanceInfo: instances, _matricesTexture: matrices, _colorsTexture: colors }: Batched, restyled: boolean): void {
    if (!this.instances.see(matrices).see(matrices.version).see(colors).see(colors?.version).changed() && !restyled) return;
    const data = colors?.image.data;
    this.meshes.forEach((mesh, at) => {
      if (!mesh) return;
      placeInstance(mesh, matrices.image.data!, at);
      mesh.tint = data ? [nonNegative(data[at * 4]), nonNegative(data[at * 4 + 1]), nonNegative(data[at * 4 + 2])] : WHITE;
      mesh.visible = !!instances[at].visible;
    });
  }
}
