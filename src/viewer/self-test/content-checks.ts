import { boxGeometry, Geometry, Mesh, PbrMaterial, planeGeometry, SceneNode, Texture, UnlitMaterial } from 'shadecast';
import { element } from '../ui/dom.js';
import { type Bench, type Check, inTime, type Outcome } from './bench.js';
import { arrangePlate, judgeMove, judgeQuarters } from './props.js';
import { CARD_SIZE, compressedCard, paintCard } from './test-card.js';

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

function checkSkin(bench: Bench): Promise<Outcome> {
  const { light, plate } = arrangePlate(bench, 'spot', [1, 0]);
  const { positions } = plate.geometry.data;
  const perVertex = (four: number[]): number[] => Array.from({ length: positions.length / 3 }, () => four).flat();
  const joints = [new SceneNode(), new SceneNode()];
  plate.geometry = new Geometry({ ...plate.geometry.data, joints: perVertex([0, 1, 0, 0]), weights: perVertex([0.5, 0.5, 0, 0]) });
  plate.add(...joints).skin = { joints, inverseBindMatrices: [...IDENTITY, ...IDENTITY] };
  return judgeMove(bench, light, () => (joints[1].position = [0, 0, 0.5]));
}

async function checkCompressed(bench: Bench): Promise<Outcome> {
  const { loadGltf } = await import('shadecast/gltf');
  const { root, warnings } = await loadGltf(compressedCard());
  if (warnings.length) return { passed: false, detail: warnings[0].message };
  bench.arrange(root);
  const [picture, [upload]] = bench.drawWatching('compressedTexSubImage2D');
  const offered = bench.gl.getSupportedExtensions()!.some((name) => /_(astc|etc|bptc|s3tc_srgb)$/.test(name));
  const held = upload ? `held as format 0x${Number(upload[6]).toString(16)}` : `expanded, with ${offered ? 'a' : 'no'} format on offer`;
  const { passed, detail } = judgeQuarters(picture);
  return { passed: passed && !!upload === offered, detail: `${held}; ${detail}`, picture };
}

async function checkVideo(bench: Bench): Promise<Outcome> {
  const film = element('canvas', { width: CARD_SIZE, height: CARD_SIZE });
  const video = element('video', { muted: true, playsInline: true });
  bench.arrange(new Mesh(planeGeometry(4), new UnlitMaterial({ colorMap: new Texture(video) }), { position: [0, 1, 0] }));
  const [before] = (await bench.draw()).at(-1, -1);
  paintCard(film);
  const stream = (video.srcObject = film.captureStream?.() ?? null);
  const painter = setInterval(paintCard, 30, film);
  const uploads = (calls: unknown[][]): number => calls.filter((args) => args.includes(video)).length;
  try {
    if (!stream || !await inTime(video.play())) return { passed: null, detail: 'the browser would not play a canvas as a video' };
    await new Promise((resolve) => setTimeout(resolve, 200));
    video.pause();
    const [[picture, fresh], [, again]] = [bench.drawWatching('texImage2D'), bench.drawWatching('texImage2D')];
    const { passed, detail } = judgeQuarters(picture);
    return {
      passed: passed && before === 0 && uploads(fresh) === 1 && uploads(again) === 0,
      detail: `${detail}; ${before ? 'not ' : ''}black at first; ${uploads(fresh)} upload, then ${uploads(again)} (must be 1, then 0)`,
      picture,
    };
  } finally {
    clearInterval(painter);
    for (const track of stream?.getTracks() ?? []) track.stop();
  }
}

async function checkGlass(bench: Bench): Promise<Outcome> {
  const { plate } = arrangePlate(bench, 'directional', [1, 0]);
  plate.material = new PbrMaterial({ color: [1, 0, 0], transmission: 1, metallic: 0, roughness: 0 });
  const picture = await bench.draw();
  const [shadow, pane] = [picture.at(0, 0), picture.at(-1, 0)];
  const passed = [shadow, pane].every(([red, green]) => red > 150 && green < 60);
  return { passed, detail: `its shadow is ${shadow.join(' ')} and the floor through it ${pane.join(' ')} (both must be red)`, picture };
}

async function checkSky(bench: Bench): Promise<Outcome> {
  const { environmentFromPixels } = await import('shadecast/environment');
  const scene = bench.arrange(new Mesh(boxGeometry(0.1, 2, 12), bench.matt, { position: [0, 1, 0] }));
  scene.environment = environmentFromPixels({ width: 32, height: 16, data: new Float32Array(32 * 16 * 3).fill(0.8) });
  const picture = await bench.draw();
  // A long wall of height h, at a distance d, leaves (1 + d / sqrt(d² + h²)) / 2 of an even sky's light.
  const [near, far] = [0.55, 3.05].map((x) => picture.light(x, 0) / 0.8);
  const passed = Math.abs(near - 0.62) < 0.08 && Math.abs(far - 0.92) < 0.08;
  return { passed, detail: `${near.toFixed(2)} of its light near a wall, ${far.toFixed(2)} far off (must be 0.62 and 0.92)`, picture };
}

export const CONTENT_CHECKS: Check[] = [
  { name: 'Skinned shadow follows its joints', run: checkSkin },
  { name: 'Red glass', run: checkGlass },
  { name: 'Shadow of an even sky', run: checkSky },
  { name: 'Compressed texture', run: checkCompressed },
  { name: 'Video texture', run: checkVideo },
];
