// Random programs for the property tests. They are plain JavaScript, so that JavaScript itself can say what they do.
import { seededRandom } from '../../../src/papers/base/random.js';

export const TEMPLATES = [
  ...['let', 'var', 'blank', 'assign', 'compound', 'logical assignment', 'update', 'block', 'if', 'else', 'switch'],
  ...['default', 'while', 'do', 'for', 'break', 'continue', 'return', 'throw', 'catch', 'finally', 'instanceof'],
  ...['conditional', 'call', 'recursion', 'default parameter', 'division', 'remainder', 'product', 'value logic'],
  ...['side effect', 'comma', 'Math', 'constant', 'fall off'],
];

/** The source of f(a, b, flag) and its helpers, a hazard, and the templates that were used. */
export function randomProgram(seed, type) {
  const random = seededRandom(seed);
  const used = new Set();
  const pick = (list) => list[Math.floor(random() * list.length)];
  const chance = (p) => random() < p;
  const tag = (template, text) => (used.add(template), text);
  const n = (value) => `${value}${type === 'bigint' ? 'n' : ''}`;
  const literal = () => n(pick([0, 1, 1, 2, 3, 5, -1, -2]));
  let counters = 0;

  const value = (at, depth = 2) => {
    const inner = () => value(at, depth - 1);
    const variable = () => pick(at.names);
    if (depth <= 0) return chance(0.7) ? variable() : literal();
    return pick([
      variable,
      variable,
      literal,
      () => `(${inner()} ${pick(['+', '-'])} ${inner()})`,
      () => `(${inner()} ${pick(['+', '-'])} ${inner()})`,
      () => `(- ${inner()})`,
      () => tag('constant', 'LIMIT'),
      () => tag('product', `(${inner()} * ${chance(0.8) ? literal() : variable()})`),
      // Halves and quarters are exact as doubles.
      () => tag('division', `(${inner()} / ${type === 'bigint' ? value(at, 0) : pick([2, -2, 4, '(flag ? 2 : 0)'])})`),
      () => tag('remainder', `(${inner()} % ${chance(0.7) ? n(pick([2, 3, -3])) : variable()})`),
      () => tag('conditional', `(${condition(at, depth - 1)} ? ${inner()} : ${inner()})`),
      () => tag('value logic', `(${inner()} ${pick(['&&', '||'])} ${inner()})`),
      () => tag('side effect', pick([`(${variable()}++)`, `(--${variable()})`, `(${variable()} += ${inner()})`])),
      () => tag('comma', `(${variable()}--, ${inner()})`),
      () => (type === 'bigint' ? inner() : tag('Math', `Math.abs(${inner()})`)),
      () => (type === 'bigint' ? inner() : tag('Math', `Math.${pick(['min', 'max'])}(${inner()}, ${inner()})`)),
      () => (at.calls ? tag('call', `g(flag, ${inner()}, ${inner()})`) : inner()),
      () => (at.calls ? tag('default parameter', `g(flag, ${inner()})`) : inner()),
      () => (at.calls ? tag('recursion', `down(${variable()})`) : inner()),
    ])();
  };

  const condition = (at, depth = 1) => {
    const compare = () => `${value(at, depth)} ${pick(['<', '<=', '>', '>=', '===', '!=='])} ${value(at, 0)}`;
    if (depth <= 0) return compare();
    const inner = () => condition(at, depth - 1);
    const options = [() => 'flag', () => value(at, 1), () => `!(${inner()})`, () => `flag === (${inner()})`];
    return pick([compare, compare, compare, () => `(${inner()} ${pick(['&&', '||'])} ${inner()})`, ...options])();
  };

  const block = (at, depth) => `{\n${statements(at, depth)}\n}`;
  const statements = (at, depth) => Array.from({ length: pick([1, 1, 2]) }, () => statement(at, depth)).join('\n');

  const statement = (at, depth) => {
    const variable = pick(at.names);
    const guarded = (text) => (chance(0.8) ? `if (${condition(at, 0)}) ${text}` : text);
    const simple = [
      () => tag('assign', `${variable} = ${value(at)};`),
      () => tag('assign', `x = ${value(at)};`),
      () => tag('compound', `${variable} ${pick(['+=', '-='])} ${value(at, 1)};`),
      () => tag('compound', `${variable} ${pick(['*=', '%=', '/='])} ${n(2)};`),
      () => tag('logical assignment', `${variable} ${pick(['&&=', '||='])} ${value(at, 1)};`),
      () => tag('update', `${variable}${pick(['++', '--'])};`),
      () => tag('var', `var v = ${value(at, 1)};`),
      () => tag('return', guarded(`return ${chance(0.9) ? value(at, 1) : ''};`)),
      () => tag('throw', guarded(`throw new ${pick(['Error', 'RangeError', 'TypeError'])}(\`at \${${variable}++}\`);`)),
      ...(at.breaks ? [0, 1].map(() => () => tag('break', guarded('break;'))) : []),
      ...(at.continues ? [0, 1].map(() => () => tag('continue', guarded('continue;'))) : []),
    ];
    if (depth <= 0 || chance(0.25)) return pick(simple)();

    const inner = (more = {}) => block({ ...at, ...more }, depth - 1);
    const i = `i${counters++}`;
    const body = () => inner({ breaks: true, continues: true });
    const bound = () => (chance(0.7) ? `${i} < 2 && ${condition(at, 0)}` : `${i} < 4 && ${variable} > ${i}`);
    const clause = (head) =>
      `${head}:\n${statements({ ...at, breaks: true }, depth - 1)}${chance(0.6) ? '\nbreak;' : ''}`;
    const handler = () => {
      const sort = chance(0.5) ? tag('instanceof', `if (e instanceof RangeError) x += ${n(3)}; else throw e;`) : '';
      return tag('catch', ` catch (e) { ${sort} ${inner()} }`);
    };
    const attempt = () => {
      const risky = `{ ${inner()} if (${condition(at, 0)}) throw new RangeError('no'); ${inner()} }`;
      const catches = chance(0.7);
      return `try ${risky}${catches ? handler() : ''}${!catches || chance(0.4) ? tag('finally', ` finally ${inner()}`) : ''}`;
    };
    return pick([
      () => tag('if', `if (${condition(at)}) ${inner()}`),
      () => tag('else', `if (${condition(at)}) ${inner()} else ${inner()}`),
      () => tag('block', `{ const t = ${value(at, 1)}; { let ${pick(['x', at.names[0]])} = t; ${inner()} } }`),
      () => tag('blank', `{ let u; if (${condition(at)}) u = ${literal()}; ${inner({ names: [...at.names, 'u'] })} }`),
      () => {
        const clauses = [literal(), literal(), value(at, 1)].map((test) => clause(`case ${test}`));
        if (chance(0.7)) clauses.splice(pick([0, 1, 2, 3]), 0, tag('default', clause('default')));
        return tag('switch', `switch (${value(at, 1)}) {\n${clauses.join('\n')}\n}`);
      },
      () => tag('while', `{ let ${i} = 0; while (${bound()}) { ${i}++; ${body()} } }`),
      () => tag('do', `{ let ${i} = 0; do { ${i}++; ${body()} } while (${bound()}); }`),
      () => tag('for', `for (let ${i} = 0; ${bound()}; ${i}++) ${body()}`),
      attempt,
      attempt,
    ])();
  };

  const main = { names: ['a', 'b', 'x', 'x', 'v'], calls: true };
  const helper = { names: ['p', 'x', 'v'] };
  const source = `const LIMIT = ${n(1)} + ${n(3)};
function down(k) { return k <= ${n(0)} || k > ${n(5)} ? k : down(k - ${n(1)}) + ${n(2)}; }
function g(flag, p, x = p + ${n(1)}) {
var v = ${n(0)};
${statement(helper, 1)}
return ${value(helper, 1)};
}
/** @param {${type}} a @param {${type}} b @param {boolean} flag */
function f(a, b, flag) {
${tag('let', `let x = ${value({ names: ['a', 'b'] }, 1)};`)}
var v = ${literal()};
${statement(main, 2)}
${statement(main, 1)}
${chance(0.75) ? `return x + ${pick(main.names)};` : tag('fall off', 'if (flag) return x;')}
}`;
  const relation = `result ${pick(['>', '<', '===', '>=', '!=='])} ${pick([literal(), literal(), 'a', 'b'])}`;
  const when = pick([relation, relation, relation, `${relation} && a < b`, `!(${relation})`, `threw || ${relation}`]);
  return { source, when, used };
}

/** Runs the program in JavaScript, and says whether the hazard occurs. */
export function compiled({ source, when }) {
  const f = new Function(`'use strict'; ${source}; return f;`)();
  const hazard = new Function('a', 'b', 'flag', 'result', 'threw', `return ${when};`);
  return ({ a, b, flag }) => {
    let result;
    try {
      result = f(a, b, flag);
    } catch {
      return when.includes('threw') && hazard(a, b, flag, undefined, true);
    }
    return hazard(a, b, flag, result, false);
  };
}
