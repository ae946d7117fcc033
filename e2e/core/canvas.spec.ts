import { expect, openLab, test } from '../support/test.js';

test.describe('at two device pixels to one', () => {
  test.use({ deviceScaleFactor: 2, viewport: { width: 1000, height: 500 } });

  test('the buffer follows any layout exactly, and the layout is that of a canvas that nothing draws to', async ({ page }) => {
    await openLab(page);
    const rows = await page.evaluate(async () => {
      const layouts = {
        'fractions': ['', '', 'width:333.5px;height:200.5px'],
        'grid cell': ['display:grid;grid-template-columns:1fr 1fr;height:300px', '', 'display:block;width:100%;height:100%'],
        'flex row': ['display:flex;height:200px', 'display:contents', 'flex:1'],
        'flex column': ['display:flex;flex-direction:column;height:480px', 'display:contents', 'flex:1;width:100%'],
        'width alone': ['', '', 'width:50%'],
        'own ratio': ['', '', 'width:50%;aspect-ratio:3'],
        'no size': ['', '', ''],
        'capped': ['', 'width:25%', 'max-width:100%'],
        'padded and scaled': ['', '', 'box-sizing:border-box;width:50%;height:100px;padding:10px;border:2px solid;transform:scale(0.5)'],
      };
      const [scene, camera] = [kit.sceneOf(), kit.floorCamera(1)];
      const rows = [];
      for (const [name, styles] of Object.entries(layouts)) {
        const [drawn, idle] = [0, 1].map(() => ['div', 'div', 'canvas'].reduce((path, tag, i) =>
          [...path, Object.assign(path.at(-1)!.appendChild(document.createElement(tag)), { style: styles[i] })], [document.body]));
        const canvas = drawn[3] as HTMLCanvasElement;
        const renderer = new shadecast.Renderer(canvas, { bloom: false, antialias: false });
        for (const width of [900, 500, 900]) {
          for (const path of [drawn, idle]) path[1].style.width = `${width}px`;
          for (let frame = 0; frame < 3; frame++) {
            renderer.render(scene, camera);
            await new Promise(requestAnimationFrame);
          }
          const [laidOut, expected] = [drawn, idle].map((path) => [getComputedStyle(path[3]).width, getComputedStyle(path[3]).height]);
          const content = expected.map((length) => Math.round(2 * (parseFloat(length) - (name.startsWith('padded') ? 24 : 0))));
          rows.push({ name: `${name} in ${width}`, seen: [laidOut, [canvas.width, canvas.height]], expected: [expected, content] });
        }
        renderer.dispose();
        document.body.replaceChildren();
      }
      return rows;
    });
    for (const { name, seen, expected } of rows) expect.soft(seen, name).toEqual(expected);
  });
});

for (const options of [{}, { bloom: true, antialias: true, toneMapping: 'aces' }] as const) {
  test(`capture gives the last ${'bloom' in options ? 'finished' : 'plain'} frame later, whatever has changed since`, async ({ lab }) => {
    const result = await lab.evaluate(async (options) => {
      const { scene, camera, source, cube } = kit.cubeOverFloor('spot');
      const view = new kit.View(96, 64, options);
      view.canvas.style.visibility = 'visible';
      const early = await view.renderer.capture().catch((error) => error.code);
      const drawn = view.draw(scene, camera);
      for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame);
      cube.geometry.set({ ...shadecast.sphereGeometry().data });
      camera.position = source.position = [0, 9, 0];
      scene.background = [1, 0, 0];
      scene.remove(cube);
      view.renderer.exposure = 3;
      const blob = await view.renderer.capture();
      const late = kit.Picture.of(await createImageBitmap(blob) as never);
      return { early, type: blob.type, light: drawn.linear().mean, difference: late.difference(drawn).max };
    }, options);
    expect(result).toMatchObject({ early: 'NO_FRAME', type: 'image/png', difference: 0 });
    expect(result.light).toBeGreaterThan(0.1);
  });
}

test('disposed renderers give their contexts back, and a canvas takes a new one at once or later', async ({ lab }) => {
  const result = await lab.evaluate(async () => {
    const pause = (ms: number) => new Promise((resume) => setTimeout(resume, ms));
    const [scene, camera] = [new shadecast.Scene({ background: [0, 1, 0] }), kit.floorCamera(1)];
    const kept = new kit.View(8, 8);
    kept.draw(scene, camera);
    const others = kit.range(20).map(() => {
      const renderer = new shadecast.Renderer(document.createElement('canvas'));
      renderer.dispose();
      return renderer.canvas as HTMLCanvasElement;
    });
    await pause(50);
    const given = others.filter((canvas) => canvas.getContext('webgl2')!.isContextLost()).length;
    const greens = [];
    for (const [canvas, wait] of [[others[0], 0], [others[0], -1], [others[0], 0], [others[0], 50],
      [new OffscreenCanvas(8, 8), 50]] as const) {
      new shadecast.Renderer(canvas).dispose();
      if (wait >= 0) await pause(wait);
      const renderer = new shadecast.Renderer(canvas, kit.PLAIN);
      renderer.render(scene, camera);
      greens.push(kit.Picture.of(await createImageBitmap(await renderer.capture()) as never).linear().mean);
      renderer.dispose();
    }
    return { given, greens, kept: kept.draw(scene, camera).linear().mean };
  });
  expect(result).toEqual({ given: 20, greens: [1, 1, 1, 1, 1], kept: 1 });
});
