import { boxGeometry, Geometry, Mesh, Scene, SceneNode, Texture, type Vec3 } from 'shadecast';
import { box, camera, floor, image, light, matte, plus, range, sceneOf, seeded } from '../kit/props.js';
import { baked, figures, riggedBall, skeleton } from '../kit/rigs.js';
import { sharedView } from '../kit/view.js';

export { figures };

type Edit = (mesh: Mesh, joints: SceneNode) => unknown;

/** Edits are made after a first frame. */
const CASES: Record<string, [geometry: () => Geometry, edit?: Edit, origin?: Vec3]> = {
  ...Object.fromEntries([1, 4, 6, 8, 12].map((count) => [`${count} influences`, [() => riggedBall(count)]])),
  'stray joints': [() => riggedBall(8, (joint, weight, _, slot) => [[12, 70_000, joint, -1][slot % 4], weight])],
  'only stray joints': [() => riggedBall(8, (joint, weight) => [joint + 12, weight])],
  'zero and negative weights': [() => riggedBall(8, (joint, weight, _, slot) => [joint, [0, -1, weight][slot % 3]])],
  'no weights': [() => riggedBall(4, (joint) => [joint, 0])],
  'weights out of 255': [() => riggedBall(4, (joint, weight) => [joint, Math.round(100 * weight)])],
  'mirrored joints': [() => riggedBall(4), (_, joints) => joints.scale = [-1, 1, 1]],
  'a mirrored mesh': [() => riggedBall(4), (mesh) => mesh.scale = [-1, 1, 1]],
  'a mesh at scale 0': [() => riggedBall(4), (mesh) => mesh.scale = [0, 0, 0]],
  'one joint at scale 0': [() => riggedBall(4), (_, joints) => joints.children[1].scale = [0, 0, 0]],
  'all joints at scale 0': [() => riggedBall(4), (_, joints) => joints.scale = [0, 0, 0]],
  'morphs': [() => riggedBall(4), (mesh) => mesh.morphWeights = [0.8, 1]],
  'a negative morph alone': [() => riggedBall(4), (mesh) => mesh.morphWeights = [0, -0.9]],
  'morphs with no skin, mirrored': [() => riggedBall(4), (mesh) =>
    Object.assign(mesh, { skin: null, morphWeights: [1, 1], scale: [-1, 1, 1] })],
  '100 km from the origin': [() => riggedBall(4), (mesh) => mesh.morphWeights = [1], [100_000.3, 0, -100_000.7]],
  'new weights': [() => riggedBall(4), ({ geometry }) =>
    geometry.set({ weights: Array.from(geometry.data.weights!, (_, i) => i % 4 ? 0 : 1) })],
  'more influences': [() => riggedBall(1), ({ geometry }) => geometry.set(riggedBall(12).data)],
  'new positions and morphs': [() => riggedBall(4), (mesh) => {
    const { positions, morphTargets } = mesh.geometry.data;
    mesh.geometry.set({ positions: Array.from(positions, (value) => 0.7 * value), morphTargets: morphTargets!.toReversed() });
    mesh.morphWeights = [1];
  }],
};

export function compareWithBaked() {
  const view = sharedView(96, 96);
  const material = matte({ normalMap: new Texture(image(4, () => [190, 100, 230, 255])) });
  return Object.entries(CASES).map(([name, [geometry, edit, origin = [0, 0, 0] as Vec3]]) => {
    const { root: joints, skin } = skeleton();
    const mesh = new Mesh(geometry(), material, { skin });
    const lights = [light('spot', [-3, 6, 3]), light('point', [4, 5, 2])];
    lights[0].color = [1, 0.6, 0];
    lights[1].color = [0, 0.4, 1];
    // The posts keep the maps fitted alike, whatever the box of the mesh.
    const posts = [-4, 4].map((x) => box([0.1, 9, 0.1], [x, 0, -x]));
    const ground = Object.assign(floor(12), { position: [0, -1.6, 0] });
    const scene = sceneOf(new SceneNode({ position: origin }).add(ground, ...posts, mesh, joints, ...lights));
    const eye = camera(plus(origin, [0.5, 3, 5]), plus(origin, [0, -0.5, 0]));
    view.renderer.render(scene, eye);
    edit?.(mesh, joints);
    const posed = view.draw(scene, eye);
    mesh.visible = false;
    const empty = view.draw(scene, eye);
    const percentUnlike = (other: typeof posed) => 100 * posed.difference(other).share((levels) => levels > 12);
    return { name, covered: percentUnlike(empty), wrong: percentUnlike(view.draw(scene.add(baked(mesh, [...origin])), eye)) };
  });
}

export function walkAndStop(caching: boolean) {
  const random = seeded(4);
  const crowd = figures(6);
  const cube = boxGeometry(0.6);
  const carts = range(24).map(() => new Mesh(cube, matte()));
  const lights = [light('directional', [4, 3, 1]), light('spot', [-3, 7, 3]), light('point', [2, 4, -3])];
  for (const source of lights) Object.assign(source, { intensity: 1, shadow: { mapSize: 256 } });
  const movers = [...crowd.map(({ root }) => root), ...carts];
  const starts = movers.map((_, i): Vec3 => [random(-1, 1) * (3 + i), i < 6 ? 0 : 0.3, random(-1, 0.3) * (3 + i)]);
  const scene = sceneOf(floor(90), ...[-40, 40].map((x) => box([1, 4, 1], [x, 2, x])), ...movers, ...lights);
  const eye = camera([0, 3, 7], [0, 0, -3], { far: 100 });
  const view = sharedView(96, 64, { frustumCulling: caching });
  return range(30).map((frame) => {
    // They walk, with the camera still and then turning; stop; and some set off again.
    const walking = frame < 14 ? movers : frame < 23 ? [] : movers.filter((_, i) => i % 4 === 0);
    for (const node of walking) node.position = plus(starts[movers.indexOf(node)], [frame / 8, 0, frame / 11]);
    crowd.forEach(({ root, stride }, i) => walking.includes(root) && stride(i + frame / 3));
    if ([8, 9, 16, 19, 28].includes(frame)) eye.lookAt([random(-9, 9), 0, -3]);
    if ([11, 17, 21].includes(frame)) eye.position = plus(eye.position, [0, 0.3, 1.5]);
    // A renderer forgets its maps when it draws another scene.
    if (!caching) view.renderer.render(new Scene(), eye);
    return { picture: view.draw(scene, eye), viewsReused: view.stats.shadowViewsReused };
  });
}
