import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { circles } from './lint/circles.js';
import { layers } from './lint/layers.js';

const markupSinks = ['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'setHTMLUnsafe', 'srcdoc'];

export default defineConfig(
  globalIgnores(['dist', 'test-results', 'playwright-report', '.ci/api/released.d.ts']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node }, parserOptions: { tsconfigRootDir: import.meta.dirname } },
    plugins: { shadecast: { rules: { circles, layers } } },
    rules: {
      'shadecast/circles': 'error',
      'eqeqeq': ['error', 'always', { null: 'ignore' }],
      'max-len': ['error', 140],
      'max-lines': ['error', 400],
      'no-restricted-properties': ['error', ...markupSinks.map((property) => ({ property, message: 'Text stays text: use textContent.' }))],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    rules: { 'shadecast/layers': 'error' },
  },
  {
    files: ['src/**/*.ts', 'assets/**/*.ts', '.ci/**/*.ts', 'vite.config.ts'],
    ignores: ['**/*.test.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
);
