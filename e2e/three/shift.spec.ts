import { expect, test } from '../support/test.js';

for (const type of ['perspective', 'orthographic']) {
  test(`a shifted ${type} camera draws, projects and picks its tile of the whole picture`, async ({ lab }) => {
    const { off, whole, tile, picked } = await lab.evaluate(async (type) => {
      const { Mesh, OrthographicCamera, PerspectiveCamera, Scene, SpotLight, DirectionalLight, boxGeometry, planeGeometry } = shadecast;
      const { pick, project } = await load('controls');
      const scene = new Scene({ haze: 0.1, backdrop: type === 'perspective' ? (await load('environment')).studioEnvironment() : null });
      const box = new Mesh(boxGeometry(), undefined, { name: 'box', position: [1, 1.2, 0] });
      scene.add(new Mesh(planeGeometry(8)), box, new DirectionalLight().lookAt([1, -1, -1]));
      scene.add(new SpotLight({ position: [1, 4, 0], intensity: 40 }).lookAt([1, 0, 0]));
      const camera = type === 'perspective' ? new PerspectiveCamera({ fov: 60 }) : new OrthographicCamera({ height: 6 });
      camera.position = [0, 2, 5];
      camera.lookAt([0, 0, 0]);
      const view = kit.sharedView(192, 128);
      const full = view.draw(scene, camera);
      const whole = project(box.position, camera, view.canvas);
      // The top right quarter.
      Object.assign(camera, type === 'perspective' ? { fov: 360 / Math.PI * Math.atan(Math.tan(Math.PI / 6) / 2) } : { height: 3 });
      camera.shift = [0.5, 0.5];
      view.resize(96, 64);
      const part = view.draw(scene, camera);
      const cut = part.data.map((_, at) => full.data[(Math.floor(at / 384) * 192 + 96) * 4 + at % 384]);
      const off = 100 * part.difference(new kit.Picture(96, 64, cut)).share((levels) => levels > 20);
      camera.aspect = 1.5;
      const wide = { width: 384, height: 64 };
      const tile = project(box.position, camera, wide);
      return { off, whole, tile, picked: pick([tile.x, tile.y], scene, camera, wide)?.mesh.name };
    }, type);
    expect(off).toBeLessThan(1.5);
    expect(tile.x).toBeCloseTo(4 * (whole.x - 96));
    expect(tile.y).toBeCloseTo(whole.y);
    expect(picked).toBe('box');
  });
}
