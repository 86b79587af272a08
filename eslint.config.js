import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { importRules } from './scripts/lint-imports.js';

/** From the top down. A folder imports only from its own layer and those after it. */
const LAYERS = [
  ['cli'],
  ['notebook'],
  ['page'],
  ['reproduction'],
  ['figures', 'formats'],
  ['fault-tree', 'markov', 'diversity', 'architectures', 'software'],
  ['bdd', 'numerics'],
  ['core'],
];
const FIRST_PURE_LAYER = 3;

const layerRules = LAYERS.slice(1).map((folders, index) => {
  const above = LAYERS.slice(0, index + 1).flat();
  const patterns = [{ regex: `^(\\.\\./)+(${above.join('|')})/`, message: 'Imports point down the layers.' }];
  const pure = index + 1 >= FIRST_PURE_LAYER;
  if (pure) {
    patterns.push(
      { regex: '^node:', message: 'This layer also runs in a browser.' },
      {
        regex: '^(\\.\\./)+(index|library)\\.js$',
        message: "Import the folder's index.js, not the entry point of the package.",
      },
    );
  }
  return {
    files: folders.map((folder) => `src/${folder}/**`),
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      ...(pure && {
        'no-restricted-globals': ['error', 'process', 'Buffer', 'console', 'window', 'document'],
        'no-restricted-properties': ['error', { object: 'Math', property: 'random', message: 'Take a seed.' }],
      }),
    },
  };
});

export default defineConfig(
  { ignores: ['dist', 'site'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['bin/**'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**'],
    plugins: { imports: { rules: importRules } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'imports/no-circle': 'error',
      'imports/through-index': 'error',
    },
  },
  layerRules,
);
