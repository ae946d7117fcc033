import { lights } from './lights.js';
import { materials } from './materials.js';
import { objects } from './objects.js';

export const CASES = { ...objects, ...materials, ...lights };
