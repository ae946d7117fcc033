import { Geometry, Mesh, planeGeometry, SceneNode, Texture, UnlitMaterial } from 'shadecast';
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

export const CONTENT_CHECKS: Check[] = [
  { name: 'Skinned shadow follows its joints', run: checkSkin },
  { name: 'Compressed texture', run: checkCompressed },
  { name: 'Video texture', run: checkVideo },
];
