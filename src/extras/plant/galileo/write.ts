// Writes the Galileo text format.
import { FaultbookError, quote } from '../../../papers/base/index.js';
import { NEGATING } from '../../../papers/cut-sets/structure.js';
import { gateOf, type FaultTree, type Gate } from '../../../papers/cut-sets/model.js';
import { descendants, walkDynamicTree } from '../../../trees/dynamic/rules.js';
import { constantLaw } from '../../../trees/laws/parameters.js';

/**
 * Writes a tree in the Galileo format (`.dft`). Labels become comments, an inhibit gate becomes an AND, and a house
 * event becomes a constant probability. Parameters are written as their values.
 *
 * @param tree A tree without negation, whose events have constant rates or probabilities.
 * @example
 * const text = writeGalileo(faultTree(and('A', 'B'), { A: 0.1, B: { rate: 0.5 } }));
 * text.split('\n')[1]; // → '"G1" and "A" "B";'
 */
export function writeGalileo(tree: FaultTree): string {
  const { gates, events } = walkDynamicTree(tree);
  const line = (name: string, words: string[], label?: string): string =>
    `${quoted(name)} ${words.join(' ')};${label ? ` // ${label.replace(/\s+/g, ' ')}` : ''}\n`;
  // The constraints keep their order, which decides between rivals for a spare.
  const inOrder = new Set([
    ...gates.reverse().filter((name) => !tree.constraints?.includes(name)),
    ...(tree.constraints ?? []),
  ]);
  const gateLines = [...inOrder].map((name) => {
    const gate = tree.gates[name];
    return line(name, [chooseKeyword(tree, name, gate), ...gate.inputs.map(quoted)], gate.label);
  });
  const eventLines = events.map((name) => line(name, writeAttributes(tree, name), tree.events[name].label));
  return [`toplevel ${quoted(tree.top)};\n`, ...gateLines, '\n', ...eventLines].join('');
}

function quoted(name: string): string {
  if (/^[^"“”\n\r]+$/.test(name)) return `"${name}"`;
  throw new FaultbookError(
    `The name ${quote(name)} cannot be written in Galileo. A name there is not empty, and has no quotation mark or line break.`,
    { code: 'unsupported' },
  );
}

function chooseKeyword(tree: FaultTree, name: string, { type, inputs, k }: Gate): string {
  if (NEGATING.includes(type))
    throw new FaultbookError(`Galileo has no negation, so the ${type} gate ${name} cannot be written.`, {
      code: 'unsupported',
    });
  switch (type) {
    case 'atLeast':
      return `${k}of${inputs.length}`;
    case 'spare': {
      const events = [...descendants(tree, inputs.slice(1))].filter((input) => !gateOf(tree, input));
      const all = (value: number): boolean => events.every((event) => (tree.events[event].dormancy ?? 1) === value);
      return all(0) ? 'csp' : all(1) ? 'hsp' : 'wsp';
    }
    case 'priorityAnd':
      return 'pand';
    case 'sequence':
      return 'seq';
    case 'dependency':
      return 'fdep';
    default:
      return type === 'or' ? 'or' : 'and';
  }
}

/** `dorm` is always written, since tools differ in what they assume without it. */
function writeAttributes(tree: FaultTree, name: string): string[] {
  const { dormancy = 1 } = tree.events[name];
  const law = constantLaw(tree, name);
  if (!law) {
    throw new FaultbookError(
      `Event ${name} cannot be written in Galileo, which takes only a rate without repair, or a constant probability.`,
      { code: 'unsupported' },
    );
  }
  if (law.rate !== undefined) return [`lambda=${law.rate}`, `dorm=${dormancy}`];
  return [...(law.probability === undefined ? [] : [`prob=${law.probability}`]), `dorm=${dormancy}`];
}
