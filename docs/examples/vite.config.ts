// `npx vite docs/examples` serves these pages with the library's sources standing in for the package. Your own app needs none of this.
import { defineConfig } from 'vite';
import project from '../../vite.config.js';

export default defineConfig(async (environment) => {
  const { plugins, resolve, worker, server, cacheDir } = await project(environment);
  return { plugins, resolve, worker, server, cacheDir: `${cacheDir}-examples`, root: import.meta.dirname, base: './' };
});
