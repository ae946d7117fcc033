export * from '../kit/shells.js';
