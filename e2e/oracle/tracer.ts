import type { Camera, Light, Scene, Vec3 } from 'shadecast';
import * as THREE from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { ThreeCopy } from './three-copy.js';

const { Vector3, MathUtils: { degToRad } } = THREE;
type Vector = THREE.Vector3;

/** A shadow ray leaves its surface by this share of the distance from the camera: a two-hundredth of a pixel or so. */
const LIFT = 1e-5;
/** A face that a ray leaves within this many texels of a point is taken for the point's own surface. */
const OWN_TEXELS = 20;
/** Wider spots have a cube map. */
const WIDEST_FLAT_MAP = 70;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

export interface Surface {
  point: Vector;
  /** The triangle's own normal, and the interpolated one, both on the side that is seen. */
  faceNormal: Vector;
  normal: Vector;
}

/** Casts rays at a scene's triangles. It shares no arithmetic with the renderer, and works relative to the camera. */
export class Tracer {
  private readonly bvh: MeshBVH;
  private readonly twoSided: boolean[] = [];
  private readonly ray = new THREE.Ray();
  private readonly camera: THREE.PerspectiveCamera;
  private readonly eye: Vector;
  private readonly lightPosition: Vector;
  private readonly lightBack: Vector;

  constructor(scene: Scene, camera: Camera, private readonly light: Light, aspect: number) {
    const copy = new ThreeCopy(scene, camera, aspect);
    this.camera = copy.camera;
    this.eye = copy.camera.getWorldPosition(new Vector3());
    this.lightPosition = copy.twins.get(light).getWorldPosition(new Vector3()).sub(this.eye);
    this.lightBack = copy.twins.get(light).getWorldDirection(new Vector3());
    const positions: number[] = [];
    const normals: number[] = [];
    const vector = new Vector3();
    copy.scene.traverseVisible(({ isMesh, geometry, material, matrixWorld }: THREE.Mesh) => {
      if (!isMesh) return;
      const normalMatrix = new THREE.Matrix3().getNormalMatrix(matrixWorld);
      const indices = matrixWorld.determinant() < 0 ? geometry.index.array.toReversed() : geometry.index.array;
      for (const index of indices) {
        positions.push(...vector.fromBufferAttribute(geometry.attributes.position, index).applyMatrix4(matrixWorld).sub(this.eye));
        normals.push(...vector.fromBufferAttribute(geometry.attributes.normal, index).applyNormalMatrix(normalMatrix));
        this.twoSided.push(material.side === THREE.DoubleSide);
      }
    });
    this.bvh = new MeshBVH(new THREE.BufferGeometry()
      .setAttribute('position', new THREE.Float32BufferAttribute(positions, 3))
      .setAttribute('normal', new THREE.Float32BufferAttribute(normals, 3)));
  }

  /** The nearest surface seen at a place in the picture, from -1 to 1 rightwards and upwards. */
  surfaceAt(x: number, y: number): Surface | null {
    const { ray, camera } = this;
    const slope = Math.tan(degToRad(camera.fov / 2));
    ray.origin.set(0, 0, 0);
    const depthToDistance = ray.direction.set(x * slope * camera.aspect, y * slope, -1).length();
    ray.direction.transformDirection(camera.matrixWorld);
    for (let near = camera.near * depthToDistance; ;) {
      const hit = this.bvh.raycastFirst(ray, THREE.DoubleSide, near, camera.far * depthToDistance);
      if (!hit) return null;
      const side = -Math.sign(hit.face.normal.dot(ray.direction));
      if (side > 0 || this.twoSided[hit.face.a]) {
        const faceNormal = hit.face.normal.multiplyScalar(side);
        return { point: hit.point, faceNormal, normal: hit.normal.normalize().multiplyScalar(Math.sign(hit.normal.dot(faceNormal))) };
      }
      near = hit.distance * (1 + LIFT);
    }
  }

  /** A point of the world as an upward-facing surface. */
  floorAt(position: Vec3): Surface {
    return { point: new Vector3(...position).sub(this.eye), faceNormal: new Vector3(0, 1, 0), normal: new Vector3(0, 1, 0) };
  }

  toLight({ point }: Surface) {
    return this.light.type === 'directional' ? this.lightBack.clone() : this.lightPosition.clone().sub(point).normalize();
  }

  /** Whether a direction to the light lies within the even part of a spot's cone, beyond its rim, or between the two. */
  cone(toLight: Vector) {
    if (this.light.type !== 'spot') return 'inside';
    const angle = toLight.angleTo(this.lightBack);
    return angle < degToRad(this.light.innerAngle) ? 'inside' : angle > degToRad(this.light.outerAngle) * 1.01 ? 'outside' : 'rim';
  }

  /** The width of a map's texel at a point. A sun's depends on its cascades: this allows one 4 times as wide as the point is far. */
  private texelAt(point: Vector, mapSize: number) {
    const { light } = this;
    if (light.type === 'directional') return 4 * point.length() / mapSize;
    const halfAngle = light.type === 'spot' && light.outerAngle <= WIDEST_FLAT_MAP ? light.outerAngle : 45;
    return 2 * Math.tan(degToRad(halfAngle)) * this.lightPosition.distanceTo(point) / mapSize;
  }

  /**
   * Whether a real shadow's edge lies within so many texels of a point, as the light sees it. Under a grazing light that
   * is a long way on the surface. The surface's own bends and creases do not count as casters.
   */
  edgeWithin(surface: Surface, lit: boolean, texels: number, mapSize: number) {
    const { point, faceNormal } = surface;
    const axis = this.toLight(surface);
    const texel = this.texelAt(point, mapSize);
    const aim = new THREE.Quaternion().setFromUnitVectors(new Vector3(0, 1, 0), axis);
    // Where the surface bends towards the light, a point on its plane lies beneath it, and the ray only comes out.
    const isCaster = ({ face, distance }: THREE.Intersection) => face.normal.dot(axis) < 0 || distance > OWN_TEXELS * texel;
    for (let i = 1; i <= 32; i++) {
      const aside = new Vector3().setFromCylindricalCoords(texels * texel * Math.sqrt(i / 32), i * GOLDEN_ANGLE, 0).applyQuaternion(aim);
      const neighbour = { ...surface, point: aside.addScaledVector(axis, -aside.dot(faceNormal) / axis.dot(faceNormal)).add(point) };
      const hits = this.shadowHits(neighbour, this.toLight(neighbour));
      if (lit ? hits.some(isCaster) : !hits.length) return true;
    }
    return false;
  }

  private shadowHits({ point, faceNormal }: Surface, direction: Vector) {
    this.ray.origin.copy(point).addScaledVector(faceNormal, LIFT * point.length());
    this.ray.direction.copy(direction);
    const to = this.light.type === 'directional' ? Infinity : this.lightPosition.distanceTo(point);
    return this.bvh.raycast(this.ray, THREE.DoubleSide, 0, to);
  }

  /** The share of rays that reach the light: one to its centre, or several spread evenly over the disc that it shows. */
  visibility(surface: Surface, rays = 1) {
    const { light } = this;
    const axis = this.toLight(surface);
    if (rays === 1) return Number(!this.shadowHits(surface, axis).length);
    const distance = this.lightPosition.distanceTo(surface.point);
    const spread = Math.tan(light.type === 'directional' ? degToRad(light.angularDiameter / 2) : Math.asin(light.radius / distance));
    const aim = new THREE.Quaternion().setFromUnitVectors(new Vector3(0, 1, 0), axis);
    let reached = 0;
    for (let i = 0; i < rays; i++) {
      const onDisc = new Vector3().setFromCylindricalCoords(spread * Math.sqrt((i + 0.5) / rays), i * GOLDEN_ANGLE, 1);
      if (!this.shadowHits(surface, onDisc.normalize().applyQuaternion(aim)).length) reached++;
    }
    return reached / rays;
  }
}
