import { expect, test } from '../support/test.js';

for (const cone of [30, 75]) {
  for (const castShadow of [true, false]) {
    test(`an F from a ${cone} degree spot ${castShadow ? 'with' : 'without'} shadows is upright, and only in front`, async ({ lab }) => {
      const { letter, seen, rear } = await lab.evaluate(({ cone, castShadow }) => {
        const spot = Object.assign(kit.light('spot', [0, 0, 0], [0, 0, -1], cone), { gobo: kit.stencil(kit.LETTER_F), castShadow });
        spot.intensity *= 2;
        const scene = kit.sceneOf(kit.box([60, 60, 1], [0, 0, -5.5]), kit.box([60, 60, 1], [0, 0, 5.5]), spot);
        const view = kit.sharedView(128, 128);
        const [forwards, backwards] = [-1, 1].map((z) => kit.camera([0, 0, 0], [0, 0, z], { fov: 2 * cone }));
        const field = view.draw(scene, forwards).linear();
        const seen = kit.readStencil(field, (right, up) => [64 + 64 * right, 64 - 64 * up]);
        return { letter: kit.LETTER_F, seen, rear: view.draw(scene, backwards).linear().max };
      }, { cone, castShadow });
      expect(seen).toEqual(letter);
      expect(rear).toBe(0);
    });
  }
}

test('an F never flips as its spot sweeps through straight down', async ({ lab }) => {
  const { letter, seen } = await lab.evaluate(() => {
    const spot = Object.assign(kit.light('spot', [0, 4, 0]), { gobo: kit.stencil(kit.LETTER_F) });
    const scene = kit.sceneOf(kit.floor(), spot);
    const [view, camera] = [kit.sharedView(128, 128), kit.floorCamera(9)];
    const read = () => kit.readStencil(view.draw(scene, camera).linear(), (right, up) => view.project(camera, [4 * right, 0, -4 * up]));
    const seen = [-1, -0.01, 0, 0.01, 1].flatMap((degrees) => {
      const off = 4 * Math.tan(kit.radians(degrees));
      const tilt = () => spot.rotation = kit.turn([1, 0, 0], degrees - 90);
      return [() => spot.lookAt([off, 0, 0]), () => spot.lookAt([0, 0, off]), tilt].map((aim) => aim() && read());
    });
    return { letter: kit.LETTER_F, seen };
  });
  expect(seen).toEqual(Array(15).fill(letter));
});

test('two spots keep their own gobos while one moves without shadows', async ({ lab }) => {
  const { letters, seen } = await lab.evaluate(() => {
    const letters = [kit.LETTER_F, kit.LETTER_F.toReversed()];
    const spots = ([[1, 0, 0], [0, 1, 0]] as const).map((colour, i) =>
      Object.assign(kit.light('spot', [0, 4, 0]), { gobo: kit.stencil(letters[i], colour), castShadow: i === 0 }));
    const scene = kit.sceneOf(kit.floor(), ...spots);
    const [view, camera] = [kit.sharedView(160, 160), kit.floorCamera(12)];
    const seen = [0, 0.7, -1.5].map((x) => {
      spots[1].position = [x, 4, x / 2];
      const picture = view.draw(scene, camera);
      return spots.map(({ position }, channel) =>
        kit.readStencil(picture.linear(channel), (right, up) => view.project(camera, kit.plus(position, [4 * right, -4, -4 * up]))));
    });
    return { letters, seen };
  });
  expect(seen).toEqual([letters, letters, letters]);
});

test('a lamp under a moved, rolled parent equals a free lamp in the same pose', async ({ lab }) => {
  const { difference, light } = await lab.evaluate(() => {
    const lamp = () => Object.assign(kit.light('spot', [0, 0, 0], [0, 0, -1]), { gobo: kit.stencil(kit.LETTER_F) });
    const [view, camera] = [kit.sharedView(160, 160), kit.camera([0, 0, 3], [0, 0, -5], { fov: 70 })];
    const draw = (node: InstanceType<typeof shadecast.SceneNode>) =>
      view.draw(kit.sceneOf(kit.box([30, 30, 1], [0, 0, -5.5]), kit.box([0.5, 0.5, 0.5], [0.6, 1, -3]), node), camera);
    const child = Object.assign(lamp(), { position: [1, 0, 0], rotation: kit.turn([0, 0, 1], 20) });
    const parent = new shadecast.SceneNode({ position: [1, -1, 0.5], rotation: kit.turn([0, 0, 1], 90), scale: [2, 2, 2] }).add(child);
    const free = draw(Object.assign(lamp(), { position: [1, 1, 0.5], rotation: kit.turn([0, 0, 1], 110) }));
    return { difference: draw(parent).difference(free).max, light: free.linear().mean };
  });
  expect(light).toBeGreaterThan(0.03);
  expect(difference).toBeLessThanOrEqual(1);
});

for (const kind of ['canvas', 'offscreen canvas', 'video']) {
  test(`a repainted ${kind} gobo shows in the next frame`, async ({ lab }) => {
    const seen = await lab.evaluate(async (kind) => {
      const canvas = kind === 'offscreen canvas' ? new OffscreenCanvas(64, 64) : document.createElement('canvas');
      const context = canvas.getContext('2d') as CanvasRenderingContext2D;
      const video = Object.assign(document.createElement('video'), { muted: true });
      if (kind === 'video') video.srcObject = (canvas as HTMLCanvasElement).captureStream();
      const spot = Object.assign(kit.light('spot', [0, 4, 0]), { gobo: kind === 'video' ? video : canvas });
      const scene = kit.sceneOf(kit.floor(), spot);
      const [view, camera] = [kit.sharedView(32, 32), kit.floorCamera(2)];
      // A video with no frame yet must do no harm.
      view.draw(scene, camera);
      if (kind === 'video') void document.body.appendChild(video).play();
      const seen = [];
      for (const [channel, colour] of ['#f00', '#0f0', '#00f'].entries()) {
        const paint = () => Object.assign(context, { fillStyle: colour }).fillRect(0, 0, canvas.width, canvas.height);
        const videoShowsIt = () => video.readyState >= 2 && kit.Picture.of(video).linear(channel).mean > 0.8;
        for (paint(); kind === 'video' && !videoShowsIt(); paint()) await new Promise((resolve) => setTimeout(resolve, 20));
        // The browser announces a video's frame just before the next animation frame.
        if (kind === 'video') for (let i = 0; i < 2; i++) await new Promise(requestAnimationFrame);
        const picture = view.draw(scene, camera);
        seen.push([0, 1, 2].map((i) => Math.round(picture.linear(i).mean)));
      }
      return seen;
    }, kind);
    expect(seen).toEqual([[1, 0, 0], [0, 1, 0], [0, 0, 1]]);
  });
}

test('a grey gobo is a linear mask', async ({ lab }) => {
  const passed = await lab.evaluate(() => {
    const spot = kit.light('spot', [0, 4, 0]);
    const scene = kit.sceneOf(kit.floor(), spot);
    const [view, camera] = [kit.sharedView(32, 32), kit.floorCamera(2)];
    const open = view.draw(scene, camera);
    spot.gobo = kit.image(4, () => [128, 128, 128, 255]);
    return view.draw(scene, camera).over(open).mean;
  });
  expect(passed).toBeCloseTo(0.5, 1);
});

test('a gobo rotates anticlockwise as seen from the lamp', async ({ lab }) => {
  const { letter, seen } = await lab.evaluate(() => {
    const spot = Object.assign(kit.light('spot', [0, 4, 0]), { gobo: kit.stencil(kit.LETTER_F) });
    const scene = kit.sceneOf(kit.floor(), spot);
    const [view, camera] = [kit.sharedView(160, 160), kit.floorCamera(12)];
    const seen = [30, 90, -135, 720].map((degrees) => {
      spot.goboRotation = degrees;
      const [cos, sin] = [4 * Math.cos(kit.radians(degrees)), 4 * Math.sin(kit.radians(degrees))];
      const pixelOf = (right: number, up: number) => view.project(camera, [right * cos - up * sin, 0, -(right * sin + up * cos)]);
      return kit.readStencil(view.draw(scene, camera).linear(), pixelOf);
    });
    return { letter: kit.LETTER_F, seen };
  });
  expect(seen).toEqual(Array(4).fill(letter));
});

test('defocus widens the edges of a gobo, and keeps their place and the light', async ({ lab }) => {
  const results = await lab.evaluate(() => {
    const spot = Object.assign(kit.light('spot', [0, 4, 0]), { gobo: kit.image(256, (u) => [0, u < 0.5 ? 0 : 255, 0, 255]) });
    const [view, camera] = [kit.sharedView(256, 256), kit.floorCamera(5)];
    const scene = kit.sceneOf(kit.floor(), spot);
    const open = view.draw(kit.sceneOf(kit.floor(), kit.light('spot', [0, 4, 0])), camera);
    return [0, 0.3, 0.6, 1].map((goboBlur) => {
      spot.goboBlur = goboBlur;
      const field = view.draw(scene, camera).over(open);
      const profile = kit.range(255).map((x) => field.at([x + 1, 128]));
      return { width: kit.edgeWidth(profile, 1), middle: profile[127], light: field.mean };
    });
  });
  results.forEach(({ width, middle, light }, i) => {
    expect(width).toBeGreaterThan(1.3 * (results[i - 1]?.width ?? 0));
    expect(Math.abs(middle - 0.5)).toBeLessThan(0.1);
    expect(Math.abs(light - 0.5)).toBeLessThan(0.03);
  });
});

test("a point's panorama and its six faces are upright and unmirrored as seen from the lamp, and turn with it", async ({ lab }) => {
  const { letter, seen } = await lab.evaluate(async () => {
    const view = kit.sharedView(96, 96);
    const lamp = Object.assign(kit.light('point', [0, 0, 0], [0, 0, -1]), { intensity: 6, rotation: kit.turn([1, 2, 3], 50) });
    const scene = kit.sceneOf((await load('oracle')).room([4, 4, 4], [0, 0, 0]), lamp);
    const camera = kit.camera([0, 0, 0], [0, 0, -1], { fov: 90 });
    lamp.add(camera);
    // In the order of a cube's faces: each one's up, where -Z is ahead.
    const turns = [[[0, 1, 0], -90], [[0, 1, 0], 90], [[1, 0, 0], 90], [[1, 0, 0], -90], [[0, 1, 0], 180], [[0, 1, 0], 0]] as const;
    const read = (face: number) => {
      camera.rotation = kit.turn(turns[face][0], turns[face][1]);
      return kit.readStencil(view.draw(scene, camera).linear(), (right, up) => [48 + 48 * right, 48 - 48 * up]);
    };
    const [letter, black] = [kit.stencil(kit.LETTER_F), kit.stencil([' '])];
    const seen = kit.range(6).map((face) => {
      lamp.gobo = kit.range(6).map((other) => (other === face ? letter : black));
      return read(face);
    });
    // The panorama's quarters look along -X, -Z, +X and +Z from its left edge.
    for (const [quarter, face] of [1, 5, 0, 4].entries()) {
      lamp.gobo = kit.image(256, (u, v) => {
        const [across, down] = [2 * Math.PI * (u - quarter / 4), Math.PI * (v - 0.5)];
        const [column, row] = [Math.tan(across), Math.tan(down) / Math.cos(across)].map((at) => Math.floor(4.5 * (at + 1)));
        return [0, Math.cos(across) > 0 && kit.LETTER_F[row]?.[column] === '#' ? 255 : 0, 0, 255];
      });
      seen.push(read(face));
    }
    return { letter: kit.LETTER_F, seen };
  });
  expect(seen).toEqual(Array(10).fill(letter));
});

test('a profile and a gobo multiply, on a point and on a spot whose gobo is turned', async ({ lab }) => {
  const passed = await lab.evaluate(() => (['point', 'spot'] as const).map((type) => {
    const lamp = kit.light(type, [0, 4, 0]);
    const [scene, view, camera] = [kit.sceneOf(kit.floor(), lamp), kit.sharedView(48, 48), kit.floorCamera(5)];
    const open = view.draw(scene, camera);
    // Full towards the lamp's +Y, which is -Z here, and a fifth of that towards its -Y.
    const profile = { peak: 1, shape: kit.image(64, (u) => [0, u < 0.5 ? 255 : 124, 0, 255]) };
    Object.assign(lamp, { profile, gobo: kit.image(4, () => [0, 128, 0, 255]) }, type === 'spot' && { goboRotation: 70 });
    const field = view.draw(scene, camera).over(open);
    return [[-2, -0.6], [2, -0.6], [-2, 0.6], [2, 0.6]].map(([x, z]) => +field.at(view.project(camera, [x, 0, z])).toFixed(1));
  }));
  expect(passed).toEqual(Array(2).fill([0.5, 0.5, 0.1, 0.1]));
});
