import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

export default defineConfig(
  { ignores: ['dist', 'site'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['bin/**'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-duplicate-imports': 'error',
    },
  },
  {
    // The library is pure, so that it also runs in a browser. .dependency-cruiser.cjs has the rules on imports.
    files: ['src/*/**'],
    ignores: ['src/workbench/**', 'src/cli/**', 'src/extras/*/command/**'],
    rules: {
      'no-restricted-globals': ['error', 'process', 'Buffer', 'console', 'window', 'document'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random', message: 'Take a seed.' }],
    },
  },
);
