// Four classic models from DFTCalc (utwente-fmt/dftcalc), which are not part of this project.
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { probability, readGalileo, writeGalileo } from '../../src/library.js';

const folder = new URL('../../../shared/corpus/galileo/', import.meta.url);

describe.skipIf(!existsSync(folder))('the Galileo corpus', () => {
  it.each([
    ['cas', '0.6579003'],
    ['cps', '0.0013567'],
    ['mdcs2', '0.0666448'],
    ['ftpp_standard', '0.0192186'],
  ])("gives DFTCalc's published unreliability of %s at time 1", (name, published) => {
    const { tree, warnings } = readGalileo(readFileSync(new URL(`${name}.dft`, folder)));
    expect(warnings).toEqual([]);
    expect(probability(tree, { time: 1 }).toFixed(7)).toBe(published);
    expect(readGalileo(writeGalileo(tree)).tree.gates).toEqual(tree.gates);
  });
});
