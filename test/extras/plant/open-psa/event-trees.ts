// Open-PSA event trees for tests: the elements, and random models that know their own answers.
import { seeded } from '../../../support/shuffle.js';
import { event, floats, gate, model, refer, tag } from './xml.js';

export const collect = (formula) => tag('collect-formula', formula);
export const times = (value) => tag('collect-expression', typeof value === 'number' ? floats(value) : value);
export const setHouse = (name, value) => tag(`set-house-event name="${name}"`, `<constant value="${value}"/>`);
export const house = (name, value) => tag(`define-house-event name="${name}"`, `<constant value="${value}"/>`);
export const endIn = (name) => `<sequence name="${name}"/>`;
export const fork = (name, paths) =>
  tag(
    `fork functional-event="${name}"`,
    ...Object.entries(paths).map(([state, body]) => tag(`path state="${state}"`, body)),
  );
export const startOf = (tree, name = 'I') => `<define-initiating-event name="${name}" event-tree="${tree}"/>`;

/** `functions` and `sequences` are names with spaces between them. `more` holds further definitions. */
export function defineTree(name, functions, sequences, start, ...more) {
  const define = (kind, names) => names.split(' ').flatMap((one) => (one ? `<define-${kind} name="${one}"/>` : []));
  const parts = [...define('functional-event', functions), ...define('sequence', sequences), ...more];
  return tag(`define-event-tree name="${name}"`, ...parts, tag('initial-state', start));
}

const CHANCES = { a: 0.1, b: 0.35, c: 0.6, d: 0.25, never: 0, always: 1 };

/**
 * A model with shared events, house events set on paths, a rule, a named branch and a link. Each part is its XML and a
 * function that follows it in one state of the world, so `answer` and `cutSets` come from trying all those states.
 */
export function randomEventTree(seed) {
  const random = seeded(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const leaves = [...Object.keys(CHANCES), 'h', 'k', 'h', 'k'];
  const formula = (depth) => {
    const name = pick(leaves);
    if (depth === 0) return { xml: refer(name), holds: (world) => world[name] };
    const [type, x, y] = [pick(['and', 'or', 'or', 'xor']), formula(depth - 1), formula(depth - 1)];
    if (x.xml === y.xml) return x;
    const holds = (world) =>
      ({ and: 2, xor: 1 })[type] === x.holds(world) + y.holds(world) ||
      (type === 'or' && x.holds(world) + y.holds(world) > 0);
    return { xml: tag(type, x.xml, y.xml), holds };
  };
  const systems = [0, 1, 2, 3].map(() => formula(2));
  const gates = [];
  // SCRAM takes no nested formulas, so each becomes a gate.
  const flatten = (xml) => {
    const inner = /<(and|or|xor)>(<event [^>]*>){2}<\/\1>/.exec(xml)?.[0];
    if (!inner) return xml;
    gates.push(gate(`g${gates.length}`, inner));
    return flatten(xml.replace(inner, refer(`g${gates.length - 1}`)));
  };
  const failures = systems.map(({ xml }) => flatten(xml));

  const step = () => {
    const [name, value] = [pick(['h', 'k']), pick([true, false])];
    return pick([
      { xml: '', run: (world) => world },
      { xml: setHouse(name, value), run: (world) => ({ ...world, [name]: value }) },
      {
        xml: '<rule name="R"/>',
        run: (world) => (world.F0 === 'down' ? { ...world, h: true } : { ...world, k: false }),
      },
    ]);
  };
  const branch = (levels, ends) => {
    if (levels.length === 0 || random() < 0.15) return pick(ends);
    const [level, ...rest] = levels;
    const before = step();
    const sides = ['up', 'down'].map(() => ({ after: step(), next: branch(rest, ends) }));
    const [up, down] = sides.map(({ after, next }) => after.xml + next.xml);
    return {
      xml:
        before.xml +
        fork(`F${level}`, { up: collect(tag('not', failures[level])) + up, down: collect(failures[level]) + down }),
      run(start) {
        const world = before.run(start);
        const side = Number(systems[level].holds(world));
        return sides[side].next.run(sides[side].after.run({ ...world, [`F${level}`]: side ? 'down' : 'up' }));
      },
    };
  };
  const ends = (...names) => names.map((name) => ({ xml: endIn(name), run: () => name }));
  const second = branch([3], ends('T1', 'T2'));
  const link = { xml: endIn('Link'), run: (world) => second.run({ ...world, F0: undefined }) };
  const named = branch([2], [...ends('S1', 'S2'), link]);
  const first = branch([0, 1], [...ends('S1', 'S3'), link, { xml: '<branch name="B"/>', run: named.run }]);

  const [answer, cutSets] = [{}, {}];
  for (let bits = 0; bits < 64; bits++) {
    const world = { h: false, k: true };
    let chance = 1;
    Object.entries(CHANCES).forEach(([name, p], i) => {
      world[name] = Boolean(bits & (1 << i));
      chance *= world[name] ? p : 1 - p;
    });
    const sequence = first.run(world);
    answer[sequence] = (answer[sequence] ?? 0) + chance;
    // Each subset of these events has come up earlier.
    const occurred = Object.keys(CHANCES).filter((name) => world[name]);
    cutSets[sequence] ??= [];
    if (!cutSets[sequence].some((set) => set.every((name) => world[name]))) cutSets[sequence].push(occurred.sort());
  }
  const test = '<test-functional-event name="F0" state="down"/>';
  const xml = model(
    startOf('First'),
    tag('define-rule name="R"', tag('if', test, setHouse('h', true), tag('block', setHouse('k', false)))),
    defineTree(
      'First',
      'F0 F1 F2',
      'S1 S2 S3',
      first.xml,
      tag('define-sequence name="Link"', '<event-tree name="Second"/>'),
      tag('define-branch name="B"', named.xml),
    ),
    defineTree('Second', 'F3', 'T1 T2', second.xml),
    tag('define-fault-tree name="systems"', ...gates),
    tag(
      'model-data',
      house('h', false),
      house('k', true),
      ...Object.entries(CHANCES).map(([name, p]) => event(name, p)),
    ),
  );
  return { xml, answer, cutSets };
}
