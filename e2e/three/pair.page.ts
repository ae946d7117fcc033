import { ThreeRenderer } from 'shadecast/three';
import { keep } from '../kit/view.js';
import { compare as compareWith, useAdapter } from './pair.js';

export * from './pair.js';
export { Stage } from './stage.js';
export { ThreeRenderer };

useAdapter(ThreeRenderer);

export async function compare(...args: Parameters<typeof compareWith>) {
  const { sheet, ...result } = await compareWith(...args);
  keep(sheet);
  return result;
}
