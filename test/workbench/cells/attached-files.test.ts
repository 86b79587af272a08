import fc from 'fast-check';
import { expect, it } from 'vitest';
import { writePreamble, readAttachedFiles } from '../../../src/workbench/cells/attached-files.js';

it('gives back any files, from a cell that is nothing but comments', () => {
  const name = fc.string({ unit: fc.constantFrom(...'a.é "\\/\n\r\u2028') });
  const property = fc.property(fc.array(fc.tuple(name, fc.uint8Array())), (entries) => {
    const text = writePreamble(new Map(entries));
    expect(readAttachedFiles(text)).toEqual(new Map(entries));
    expect(readAttachedFiles(text.replaceAll('\n', '\r\n'))).toEqual(new Map(entries));
    expect(text.replace(/^\/\/.*$/gm, '').trim()).toBe('');
  });
  fc.assert(property, { seed: 1 });
});

it('holds 5 MB, smallest first, and names the files that are left out', () => {
  const sizes = { large: 3e6 + 1, medium: 2e6 - 1, small: 1 };
  const files = readAttachedFiles(
    writePreamble(new Map(Object.entries(sizes).map(([name, size]) => [name, new Uint8Array(size)]))),
  );
  expect([...files].map(([name, bytes]) => [name, bytes?.length])).toEqual([
    ['small', 1],
    ['medium', 2e6 - 1],
    ['large', undefined],
  ]);
});

it('refuses a damaged line and a later version', () => {
  expect(() => readAttachedFiles('// faultbook preamble 1\n// "a.csv" base64:YWJjZ')).toThrow(/Line 2 .* damaged/);
  expect(() => readAttachedFiles('// faultbook preamble 2')).toThrow(/later release/);
});
