import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../support/server.js';
import { expect, test } from '../support/test.js';

/* eslint-disable @typescript-eslint/no-explicit-any */
declare global { var app: any; }

for (const version of ['current', 'older']) {
  test(`GLTFLoader, AnimationMixer, OrbitControls and Raycaster of the ${version} three.js`, async ({ lab }) => {
    await lab.route('**/truck.glb', (route) => route.fulfill({ body: readFileSync(join(projectRoot, 'assets/models/truck.glb')) }));
    const first = await lab.evaluate(async (version) => {
      const { VERSIONS, Stage, pairFor, shown, percentOff } = await load('pair');
      const { OrbitControls, GLTFLoader } = (await load('ecosystem')).ADD_ONS[version];
      const T = VERSIONS[version];
      const { scene, camera } = new Stage(T);
      const model = await new GLTFLoader().loadAsync('/truck.glb');
      const pair = pairFor(version);
      const { center, radius } = new T.Box3().setFromObject(model.scene).getBoundingSphere(new T.Sphere());
      scene.add(model.scene);
      camera.position.copy(center).add(new T.Vector3(1.5, 0.7, 1).multiplyScalar(radius));
      const controls = new OrbitControls(camera, document.body.appendChild(pair[1].domElement));
      controls.target.copy(center);
      controls.update();
      const mixer = new T.AnimationMixer(model.scene);
      const hop = new T.AnimationClip('hop', 1, [new T.NumberKeyframeTrack('.position[y]', [0, 1], [0, radius])]);
      for (const clip of [...model.animations, hop]) mixer.clipAction(clip).play();
      let last: unknown;
      const draw = () => {
        const [theirs, ours] = pair.toReversed().map((renderer) => (renderer.render(scene, camera), shown(renderer))).reverse();
        const changed = last ? percentOff(ours, last) : 0;
        last = kit.keep(ours);
        return { off: percentOff(theirs, ours), changed };
      };
      /** Of a grid of pixels, the share that show the model, and the share at which a ray disagrees. */
      const cast = () => {
        pair[1].render(scene, camera);
        const { data, width, height } = shown(pair[1]);
        const raycaster = new T.Raycaster();
        const counts = { covered: 0, wrong: 0 };
        for (let i = 0; i < 96; i++) {
          const [x, y] = [8 + 16 * (i % 12), 8 + 16 * Math.floor(i / 12)];
          raycaster.setFromCamera(new T.Vector2((x + 0.5) / width * 2 - 1, 1 - (y + 0.5) / height * 2), camera);
          const covered = [0, 1, 2].some((c) => Math.abs(data[(y * width + x) * 4 + c] - data[c]) > 2);
          counts.covered += +covered;
          counts.wrong += +(covered !== raycaster.intersectObject(scene).length > 0);
        }
        return counts;
      };
      globalThis.app = { mixer, controls, draw, cast };
      await pair[1].compileAsync(scene, camera);
      return draw();
    }, version);
    expect(first.off).toBeLessThan(1.5);

    const animated = await lab.evaluate(() => (app.mixer.update(0.2), app.draw()));
    await lab.mouse.move(60, 60);
    await lab.mouse.down();
    await lab.mouse.move(90, 64);
    await lab.mouse.up();
    const orbited = await lab.evaluate(() => app.draw());
    for (const { off, changed } of [animated, orbited]) {
      expect(off).toBeLessThan(1.5);
      expect(changed).toBeGreaterThan(10);
    }
    const { covered, wrong } = await lab.evaluate(() => (app.controls.dispose(), app.cast()));
    expect(covered).toBeGreaterThan(15);
    expect(wrong).toBeLessThanOrEqual(1);
  });

  test(`react-three-fiber with the ${version} three.js`, async ({ lab }) => {
    await lab.evaluate(async (version) => void (globalThis.app = (await load('ecosystem')).mountFiber(version)), version);
    const colorAt = (x: number) => lab.evaluate((x) => app.colorAt(x, 50), x);
    await expect.poll(async () => (await colorAt(95))[0]).toBeGreaterThan(150);
    expect((await colorAt(95))[1], 'the ball is red').toBeLessThan(60);
    expect((await colorAt(60))[1], 'the floor is lit').toBeGreaterThan(120);
    expect((await colorAt(130))[1], 'and takes the shadow').toBeLessThan(20);
    await lab.mouse.click(100, 50);
    await expect.poll(async () => (await colorAt(95))[1], 'a click turns it green').toBeGreaterThan(150);
    expect(await lab.evaluate(() => app.renderer.warnings)).toEqual([]);
    await lab.evaluate(() => app.unmount());
    await expect.poll(() => lab.evaluate(() => app.renderer.getContext().isContextLost()), 'unmounting frees it').toBe(true);
  });
}

test.afterAll(({ sharedLab }) => sharedLab.page.evaluate(async () => (await load('pair')).disposePairs()));
