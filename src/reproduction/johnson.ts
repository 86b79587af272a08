// The worked example of Johnson's slides.
import example from '../../data/johnson-example.json' with { type: 'json' };
import figures from '../../data/printed/johnson.json' with { type: 'json' };
import type { FaultTree } from '../papers/cut-sets/model.js';
import { minimalCutSets, rareEventBound } from '../trees/diagram/cut-sets.js';
import { probability } from '../trees/probability.js';
import type { FigureGroup } from './compare.js';
import { setsInWords } from './cut-sets.js';

const asFormula = example.asFormula as FaultTree;
const asWorked = example.asWorked as FaultTree;

export const johnson: FigureGroup = {
  figures,
  compute: () => ({
    'johnson/example/cut-sets': setsInWords(minimalCutSets(asFormula)),
    'johnson/example/g1': probability({ ...asWorked, top: 'G1' }),
    'johnson/example/g2': rareEventBound({ ...asWorked, top: 'G2' }),
    'johnson/example/rare-event': rareEventBound(asWorked),
    'johnson/example/rare-event-as-formula': rareEventBound(asFormula),
  }),
};
