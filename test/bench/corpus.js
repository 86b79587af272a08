// Usage: npm run check:corpus -- DIR
// Checks the models in DIR and its subfolders against the answers in test/reference/. The models are not part of this
// project: they are the Aralia trees and ten event trees of a generic reactor (NAME.xml), and four of DFTCalc's examples
// (NAME.dft). Their sources stand there. Each line ends with the CPU time of the check.
// Exits 1 if an answer is wrong, and 2 if DIR has none of these models.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import {
  compile,
  probability,
  probabilityBounds,
  readGalileo,
  readOpenPsa,
  sequenceProbabilities,
  writeGalileo,
} from '../../dist/index.js';
import { seeded, shuffledTree } from '../support/shuffle.js';

const readReference = (name) => JSON.parse(fs.readFileSync(new URL(`../reference/${name}.json`, import.meta.url)));
/** These need far more than 10,000 nodes, so they also try the bounds. */
const LARGE = ['cea9601', 'das9701', 'edf9204'];

const checks = new Map([
  ...Object.entries(readReference('aralia').trees).map(([name, answer]) => [
    `${name}.xml`,
    (bytes) => checkStatic(bytes, answer, LARGE.includes(name)),
  ]),
  ['nus9601.xml', checkUnsolved],
  ...Object.entries(readReference('plant').models).map(([name, answer]) => [
    `${name}.xml`,
    (bytes) => checkSequences(bytes, answer),
  ]),
  ...Object.entries(readReference('galileo').unreliability).map(([name, answer]) => [
    `${name}.dft`,
    (bytes) => checkDynamic(bytes, answer),
  ]),
]);

// npm runs scripts in the package's folder, and says here where it was called from.
const folder = process.argv.length === 3 && path.resolve(process.env.INIT_CWD ?? '', process.argv[2]);
if (!folder || !fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory())
  stop('Usage: npm run check:corpus -- DIR');
const models = fs.readdirSync(folder, { recursive: true }).filter((file) => /\.(xml|dft)$/.test(file));
const known = models.filter((file) => checks.has(path.basename(file))).sort();
if (known.length === 0) stop(`${folder} has no model for which test/reference/ has an answer.`);

let wrong = 0;
for (const file of known) {
  const before = process.cpuUsage();
  try {
    checks.get(path.basename(file))(fs.readFileSync(path.join(folder, file)));
    const { user, system } = process.cpuUsage(before);
    console.log(`right  ${file}  ${((user + system) / 1e6).toFixed(2)} s`);
  } catch (error) {
    wrong++;
    console.log(`WRONG  ${file}: ${error.message}`);
  }
}
console.log(
  `${known.length - wrong} right, ${wrong} wrong. ${models.length - known.length} other models have no reference answer.`,
);
process.exitCode = wrong > 0 ? 1 : 0;

/** The probability and the counts of cut sets, also with new names and shuffled inputs. */
function checkStatic(bytes, answer, isLarge) {
  const [tree] = readOpenPsa(bytes).trees;
  for (const form of [tree, shuffledTree(tree, seeded(1))]) {
    const compiled = compile(form);
    const found = compiled.probability();
    assert(Math.abs(found / answer.probability - 1) <= 1e-9, `the probability is ${found}, not ${answer.probability}`);
    const { count, byOrder } = compiled.cutSets();
    assert.equal(String(count), answer.cutSets);
    assert.deepEqual(Object.fromEntries(byOrder.map(({ order, count }) => [order, String(count)])), answer.byOrder);
  }
  if (!isLarge) return;
  const { lower, upper } = probabilityBounds(tree, { maxNodes: 10_000 });
  assert(lower < answer.probability && answer.probability < upper, `the bounds ${lower} and ${upper} miss the answer`);
}

/** It has no verified answer. It must end at the node limit, and have bounds within a factor of two. */
function checkUnsolved(bytes) {
  const [tree] = readOpenPsa(bytes).trees;
  assert.throws(() => compile(tree, { maxNodes: 1e6 }), { code: 'limit', option: 'maxNodes' });
  const { lower, upper } = probabilityBounds(tree);
  assert(lower < upper && upper < 2 * lower, `the bounds are ${lower} and ${upper}`);
}

/** The answers have six digits, and a 0 is exact. */
function checkSequences(bytes, answer) {
  const found = readOpenPsa(bytes).eventTrees.flatMap((tree) => sequenceProbabilities(tree));
  assert.deepEqual(found.map(({ sequence }) => sequence).sort(), Object.keys(answer).sort());
  for (const { sequence, probability } of found) {
    const halfDigit = 5e-6 * 10 ** Math.floor(Math.log10(answer[sequence]));
    const isRight = Math.abs(probability - answer[sequence]) <= halfDigit * (1 + 1e-6);
    assert(isRight, `${sequence} has the probability ${probability}, not ${answer[sequence]}`);
  }
}

function checkDynamic(bytes, answer) {
  const { tree, warnings } = readGalileo(bytes);
  assert.deepEqual(warnings, []);
  assert.equal(probability(tree, { time: 1 }).toFixed(7), answer);
  assert.deepEqual(readGalileo(writeGalileo(tree)).tree.gates, tree.gates);
}

function stop(message) {
  console.error(message);
  process.exit(2);
}
