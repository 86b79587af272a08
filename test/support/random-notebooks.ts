// Random notebooks whose state hides where no comparison of values can see it, and what they print as one plain script.
import vm from 'node:vm';
import fc from 'fast-check';

export const FIRST_CELL = `total = 0;
let count = 0;
const list = [];
const next = (() => { let n = 0; return () => ++n; })();
const numbers = (function* () { for (let n = 1; ; n *= 2) yield n; })();
const box = new (class { #n = 0; add(k) { return (this.#n += k); } })();
const pattern = /./g;`;

const statement = fc
  .integer({ min: 1, max: 9 })
  .chain((k) =>
    fc.constantFrom(
      `console.log((total += ${k}));`,
      `console.log((count += ${k}));`,
      `console.log(list.push(${k}));`,
      'console.log(next());',
      'console.log(numbers.next().value);',
      `console.log(box.add(${k}));`,
      "console.log(pattern.exec('abcdefghijklmnopqrstuvwxyz')[0]);",
      `console.log((Math.hidden = (Math.hidden ?? 0) + ${k}));`,
      `void (extra = ${k});`,
      'console.log(typeof extra);',
    ),
  );

export const randomCell = fc.array(statement, { minLength: 1, maxLength: 4 }).map((lines) => lines.join('\n'));

/** What each cell prints when the cells run in order, as plain scripts, in a new JavaScript realm. */
export function printedByFreshRun(cells) {
  const printed = [];
  const context = vm.createContext({ console: { log: (value) => printed.push(value) } });
  return cells.map((cell) => {
    vm.runInContext(cell, context);
    return printed.splice(0).join('\n');
  });
}
