import { Picture } from '../kit/picture.js';

export function drawInWorker() {
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  const canvas = Object.assign(document.createElement('canvas'), { width: 96, height: 64 }).transferControlToOffscreen();
  worker.postMessage(canvas, [canvas]);
  return new Promise<Picture>((resolve, reject) => {
    worker.onmessage = ({ data: { width, height, data } }) => resolve(new Picture(width, height, data));
    worker.onerror = ({ message }) => reject(new Error(message));
  }).finally(() => worker.terminate());
}
