import { Renderer } from 'shadecast';
import { Picture } from '../kit/picture.js';
import { sampler } from '../kit/sets.js';

onmessage = ({ data: canvas }: MessageEvent<OffscreenCanvas>) => {
  const { scene, camera } = sampler();
  const renderer = new Renderer(canvas, { antialias: false });
  renderer.prepare(scene, camera).then(() => {
    renderer.render(scene, camera);
    const error = canvas.getContext('webgl2')!.getError();
    if (error) throw new Error(`GL error 0x${error.toString(16)}`);
    postMessage(Picture.of(canvas));
  }).catch(reportError);
};
