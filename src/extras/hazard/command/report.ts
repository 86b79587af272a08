import { print, printJson } from '../../../cli/output.js';
import { checkPositive } from '../../../papers/base/index.js';
import { decodeText } from '../../../text/decode.js';
import { readBytes, writeWhole } from '../../../workbench/files.js';
import { runHazardAnalysis } from '../analyze.js';
import { writeInputs } from '../evaluate.js';
import type { HazardAnalysis, HazardOptions } from '../result.js';
import { drawHazardTree } from '../tree/draw.js';

export interface HazardFlags extends HazardOptions {
  maxMegabytes?: number;
  svg?: string;
  reducedSvg?: string;
  json?: boolean;
}

/** A file can be scrolled and zoomed, so it shows more of a tree than a notebook does. */
const MAX_SYMBOLS = 400;

export async function reportHazard(
  file: string,
  flags: HazardFlags,
  formatOption: (option: string) => string,
): Promise<void> {
  const { maxMegabytes = 16, svg, reducedSvg, json, ...options } = flags;
  const source = decodeText(readBytes(file, checkPositive('maxMegabytes', maxMegabytes)), { file });
  const analysis = await runHazardAnalysis(source, { ...options, file }, formatOption);
  const draw = (reduced: boolean): string => drawHazardTree(analysis, { reduced, maxSymbols: MAX_SYMBOLS }).svg;
  if (svg !== undefined) writeWhole(svg, draw(false));
  if (reducedSvg !== undefined) writeWhole(reducedSvg, draw(true));
  if (json)
    printJson({
      ...analysis,
      witness: toJsonValue(analysis.witness),
      result: toJsonValue(analysis.result),
      formula: undefined,
    });
  else print(writeSummary(analysis));
}

/** JSON.stringify would turn NaN into null and -0 into 0, so these are strings, as "Infinity" is. */
function toJsonValue(value: unknown): unknown {
  if (typeof value !== 'object') return Number.isNaN(value) ? 'NaN' : Object.is(value, -0) ? '-0' : value;
  return Object.fromEntries(Object.entries(value!).map(([name, field]) => [name, toJsonValue(field)]));
}

const PROOFS = {
  doubles: ' (proved in floating point, for finite inputs)',
  reals: ' in exact arithmetic, but NOT PROVED FOR FLOATING POINT',
};

function writeSummary({ verdict, proof, reason, witness, inputs, condition, notes }: HazardAnalysis): string {
  const types = Object.entries(inputs).map(([name, type]) => `${name}: ${type}`);
  const lines = [
    ['Verdict', verdict + (proof ? PROOFS[proof] : '')],
    ...(witness ? [['Witness', writeInputs(witness) || 'no arguments']] : []),
    ['Reason', reason],
    ['Inputs', types.join(', ') || 'none'],
    ...condition.split(/, (?=or )/).map((text, i) => [i === 0 ? 'Occurs if' : '', text]),
    ...notes.map((note) => ['Note', note]),
  ];
  return lines.map(([heading, text]) => heading.padEnd(11) + text).join('\n');
}
