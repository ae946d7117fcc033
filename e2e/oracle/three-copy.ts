import { type Camera, type Geometry, type Light, type Material, Mesh, type Scene, type SceneNode } from 'shadecast';
import * as THREE from 'three';
import { SunLight } from 'three/addons/lights/SunLight.js';
import { depthRange } from '../support/peers/adapter.js';

/** Enough of a scene for ray tracing and for comparisons: shapes, plain colours and lights, read through the public API. */
export class ThreeCopy {
  readonly scene = new THREE.Scene();
  readonly camera: THREE.PerspectiveCamera;
  readonly twins = new Map<SceneNode, THREE.Object3D>();
  private readonly shared = new Map<Geometry | Material, THREE.BufferGeometry | THREE.Material>();

  /** `scale` sizes the lamps' depth ranges, which three.js needs to be told. */
  constructor(scene: Scene, camera: Camera, aspect: number, private readonly scale = 1) {
    if (camera.type !== 'perspective') throw new Error('Only perspective cameras are copied.');
    this.camera = new THREE.PerspectiveCamera(camera.fov, aspect, camera.near, camera.far);
    this.twins.set(scene, this.scene).set(camera, this.camera);
    scene.traverse((node) => {
      if (!this.twins.has(node)) this.twins.set(node, this.copy(node));
      if (node.parent) this.twins.get(node.parent)!.add(this.twins.get(node)!);
    });
    for (const node of this.twins.keys()) if (node instanceof Mesh && node.skin) this.bind(node);
    this.follow(this.twins.keys());
    this.scene.updateMatrixWorld();
    this.camera.updateMatrixWorld();
  }

  /** Moves the copies of these nodes to where the nodes now are. */
  follow(nodes: Iterable<SceneNode>) {
    for (const node of nodes) {
      const twin = this.twins.get(node)!;
      twin.position.fromArray(node.position);
      twin.quaternion.fromArray(node.rotation);
      twin.scale.fromArray(node.scale);
      twin.visible = node.visible;
      // A SunLight shines from its position towards the origin.
      if (twin.isSunLight) twin.position.set(0, 0, 1).applyQuaternion(twin.quaternion);
    }
  }

  dispose() {
    for (const resource of [...this.shared.values(), ...this.twins.values()]) if (!resource.isMesh) resource.dispose?.();
  }

  private bind(mesh: Mesh) {
    const { joints, inverseBindMatrices } = mesh.skin!;
    const inverses = joints.map((_, i) => new THREE.Matrix4().fromArray(inverseBindMatrices, i * 16));
    this.twins.get(mesh).bind(new THREE.Skeleton(joints.map((joint) => this.twins.get(joint)), inverses), new THREE.Matrix4());
  }

  private copy(node: SceneNode) {
    if ('intensity' in node) return this.copyLight(node as Light);
    if (!(node instanceof Mesh)) return new THREE.Group();
    const { geometry, material, castShadow, receiveShadow } = node;
    if (!this.shared.has(geometry)) {
      const { positions, normals, indices, joints, weights } = geometry.data;
      const twin = new THREE.BufferGeometry()
        .setAttribute('position', new THREE.Float32BufferAttribute(positions, 3))
        .setAttribute('normal', new THREE.Float32BufferAttribute(normals, 3))
        .setIndex(Array.from(indices!));
      if (joints) twin.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(joints, 4));
      if (weights) twin.setAttribute('skinWeight', new THREE.Float32BufferAttribute(weights, 4));
      this.shared.set(geometry, twin);
    }
    if (!this.shared.has(material)) {
      const common = { color: new THREE.Color(...material.color), side: material.doubleSided ? THREE.DoubleSide : THREE.FrontSide };
      this.shared.set(material, material.type === 'pbr'
        ? new THREE.MeshStandardMaterial({ ...common, roughness: material.roughness, metalness: material.metallic })
        : new THREE.MeshLambertMaterial(common));
    }
    const Kind = node.skin ? THREE.SkinnedMesh : THREE.Mesh;
    return Object.assign(new Kind(this.shared.get(geometry), this.shared.get(material)), { castShadow, receiveShadow });
  }

  private copyLight(light: Light) {
    const twin = new { directional: SunLight, spot: THREE.SpotLight, point: THREE.PointLight }[light.type]();
    twin.color.setRGB(...light.color);
    twin.intensity = light.intensity;
    twin.castShadow = light.castShadow;
    twin.shadow.mapSize.setScalar(light.shadow.mapSize);
    if (light.type === 'directional') {
      twin.shadow.camera.far = this.camera.far;
      return twin;
    }
    twin.distance = Number.isFinite(light.range) ? light.range : 0;
    twin.decay = light.falloff === 'inverse-square' ? 2 : 0;
    const [near, far] = depthRange(light, this.scale);
    Object.assign(twin.shadow.camera, { near, far }).updateProjectionMatrix();
    if (light.type === 'spot') {
      twin.angle = THREE.MathUtils.degToRad(light.outerAngle);
      twin.penumbra = 1 - light.innerAngle / light.outerAngle;
      twin.add(twin.target);
      twin.target.position.set(0, 0, -1);
    }
    return twin;
  }
}
