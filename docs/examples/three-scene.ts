// An ordinary three.js scene. Nothing in it knows of Shadecast.
import * as THREE from 'three';

const LAMPS = 20;

export function createScene() {
  const scene = new THREE.Scene();
  scene.background = new THREE.Color(0x0b0d12);
  scene.add(new THREE.HemisphereLight(0x8090c0, 0x302820, 0.25));

  const paint = (color: number) => new THREE.MeshStandardMaterial({ color, roughness: 0.8, side: THREE.DoubleSide });
  const [stone, clay] = [paint(0xd8d4cc), paint(0xd9a066)];
  const put = (geometry: THREE.BufferGeometry, material: THREE.Material, x: number, y: number, z: number) => {
    const mesh = Object.assign(new THREE.Mesh(geometry, material), { castShadow: true, receiveShadow: true });
    mesh.position.set(x, y, z);
    scene.add(mesh);
    return mesh;
  };
  put(new THREE.CircleGeometry(13, 64).rotateX(-Math.PI / 2), stone, 0, 0, 0);
  const sculpture = put(new THREE.TorusKnotGeometry(1.1, 0.3, 96, 12), clay, 0, 2, 0);

  const exhibits = [
    new THREE.CylinderGeometry(0.55, 0.3, 1.4, 24, 1, true),
    new THREE.TorusGeometry(0.55, 0.15, 12, 32),
    new THREE.PlaneGeometry(1.1, 1.4),
    new THREE.IcosahedronGeometry(0.8),
  ];
  const lamps = Array.from({ length: LAMPS }, (_, i) => {
    // Four light the sculpture, and the rest a ring of exhibits.
    const isInner = i < 4;
    const angle = 2 * Math.PI * (isInner ? (i + 0.5) / 4 : i / (LAMPS - 4));
    const at = (radius: number, y: number) => [radius * Math.sin(angle), y, radius * Math.cos(angle)] as const;
    const lamp = new THREE.SpotLight(new THREE.Color().setHSL((i * 0.38) % 1, 0.7, 0.75), isInner ? 70 : 75, 13, isInner ? 0.5 : 0.42, 0.4);
    lamp.castShadow = true;
    lamp.position.set(...(isInner ? at(3, 7) : at(5.5, 4)));
    lamp.target.position.set(...(isInner ? [0, 1.5, 0] as const : at(8.5, 0.3)));
    scene.add(lamp, lamp.target);
    if (!isInner) put(exhibits[i % exhibits.length], i % 2 ? clay : stone, ...at(8.2, 0.7)).rotation.y = angle;
    return lamp;
  });
  return { scene, sculpture, lamps };
}
