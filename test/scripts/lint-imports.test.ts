import path from 'node:path';
import { Linter } from 'eslint';
import ts from 'typescript-eslint';
import { expect, test } from 'vitest';
import { importRules } from '../../scripts/lint-imports.js';

const root = path.join(import.meta.dirname, '../..');

/** The messages of one rule, if the file held this code. */
function lint(rule, file, code) {
  const config = {
    files: ['**/*.ts'],
    plugins: { imports: { rules: importRules } },
    rules: { [`imports/${rule}`]: 'error' },
  };
  return new Linter({ cwd: root })
    .verify(code, [ts.configs.base, config], path.join(root, 'src', file))
    .map(({ message }) => message);
}

test('a circle is refused with its files, even if only a type closes it', () => {
  for (const code of [
    "import './checks.js';",
    "import type { A } from './checks.js';",
    "export * from './checks.js';",
  ]) {
    expect(lint('no-circle', 'core/errors.ts', code)).toEqual([
      expect.stringContaining('core/errors.ts → core/checks.ts → core/errors.ts'),
    ]);
  }
  expect(lint('no-circle', 'core/checks.ts', "import './errors.js';")).toEqual([]);
});

test.each([
  ['markov/chain.ts', '../core/index.js', true],
  ['markov/chain.ts', '../core/errors.js', false],
  ['markov/chain.ts', '../core/public.js', false],
  ['software/hazard/analyze.ts', '../musa.js', true],
  ['library.ts', './core/public.js', true],
  ['library.ts', './core/index.js', false],
  ['cli/main.ts', '../notebook/files.js', true],
  ['page/main.ts', '../notebook/files.js', false],
])('whether %s may import %s: %s', (file, specifier, allowed) => {
  expect(lint('through-index', file, `import '${specifier}';`)).toHaveLength(allowed ? 0 : 1);
});
