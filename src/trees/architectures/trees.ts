// Fault trees of one computation by a fault-tolerant architecture (Dugan 1996, sections 15.5 and 15.7).
// The chapter has DRB with two versions, NVP with three and NSCP with four. docs/reference/architectures.md states the rules
// by which they extend to other numbers.
import {
  FaultbookError,
  checkChoice,
  checkInteger,
  checkKeys,
  checkNonNegative,
  checkProbability,
  refuse,
} from '../../papers/base/index.js';
import { and, atLeast, faultTree, named, or, type Formula, type GateFormula } from '../../papers/cut-sets/build.js';
import type { BasicEvent, FaultTree } from '../../papers/cut-sets/model.js';
import { checkTie, smallestMajority, type TieRule } from '../../papers/eckhardt-lee/voting.js';

/** Distributed recovery block, N-version programming, N self-checking programming, consensus recovery block. */
export type Architecture = 'DRB' | 'NVP' | 'NSCP' | 'CRB';

/** `reliability` counts every computation without a correct result, `safety` only those that deliver a wrong one. */
export type DependabilityMeasure = 'reliability' | 'safety';

/** Probabilities for one computation, of events that are independent. All but `pV` and `pAT` default to 0. */
export interface ArchitectureParameters {
  /** An unrelated fault in one given version: the events V1, V2, … */
  pV: number;
  /** A related fault in one given pair of versions: RV12, RV13, … */
  pRV?: number;
  /** A related fault in all versions and the decider: RALL. */
  pRAll?: number;
  /** A fault in the decider: D. */
  pD?: number;
  /** A transient fault in one given host: H1, H2, … */
  pH?: number;
  /** A fault in the acceptance test that CRB has beside its voter: AT. The default is `pD`. */
  pAT?: number;
}

/** The design of an architecture, and what counts as its failure. */
export interface ArchitectureOptions {
  /** Whether any missing result counts (`reliability`, the default) or only a wrong one (`safety`). */
  measure?: DependabilityMeasure;
  /** From 2 to 100, and even for NSCP. The default is 2 for DRB, 4 for NSCP and otherwise 3. Each has its own host. */
  versions?: number;
  /** What the voter of NVP or CRB accepts: a `majority` (the default), or any result on which `two` versions agree. */
  vote?: 'majority' | 'two';
  /** What the voter of NVP or CRB does when the correct results only tie with the wrong ones. By default it `fails`. */
  tie?: TieRule;
}

/** An architecture with its options checked and their defaults filled in. */
export interface Design extends Required<ArchitectureOptions> {
  architecture: Architecture;
}

export const DESIGN_KEYS = ['measure', 'versions', 'vote', 'tie'] as const;
export const PARAMETER_KEYS = ['pV', 'pRV', 'pRAll', 'pD', 'pH', 'pAT'] as const;
const VERSIONS: Record<Architecture, number> = { DRB: 2, NVP: 3, NSCP: 4, CRB: 3 };

export const hasVoter = (architecture: Architecture): boolean => architecture === 'NVP' || architecture === 'CRB';

export function checkDesign(architecture: Architecture, options: ArchitectureOptions): Design {
  checkChoice('architecture', architecture, Object.keys(VERSIONS));
  const { measure = 'reliability', versions = VERSIONS[architecture], vote = 'majority' } = options;
  checkChoice('measure', measure, ['reliability', 'safety']);
  checkChoice('vote', vote, ['majority', 'two']);
  checkInteger('versions', versions, 2, 100);
  if (architecture === 'NSCP' && versions % 2 === 1) refuse('versions', versions, 'even for NSCP, which pairs them');
  for (const name of ['vote', 'tie'] as const) {
    if (options[name] === undefined || hasVoter(architecture)) continue;
    refuse(name, options[name], `left out for ${architecture}, which has no voter`);
  }
  return { architecture, measure, versions, vote, tie: checkTie(options.tie, 'fails') };
}

/** The number of hosts at work: at first, and after each permanent fault that the architecture survives. */
export function hostCounts({ architecture, measure, versions, vote, tie }: Design): number[] {
  const fewest = architecture === 'NSCP' || (architecture === 'NVP' && measure === 'safety') ? 2 : 1;
  const counts: number[] = [];
  for (let hosts = versions; hosts >= fewest;) {
    counts.push(hosts--);
    // If a tie fails, 2n versions mask no more faults than 2n − 1, so NVP goes from three hosts to one.
    const isSpare = tie === 'fails' && (hosts === 2 || (vote === 'majority' && hosts % 2 === 0));
    if (architecture === 'NSCP' || (architecture === 'NVP' && measure === 'reliability' && isSpare)) hosts--;
  }
  return counts;
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i + 1);
const allPairs = (count: number): number[][] => upTo(count).flatMap((j) => upTo(j - 1).map((i) => [i, j]));
const relatedFault = ([i, j]: number[]): string => (j < 10 ? `RV${i}${j}` : `RV${i}_${j}`);
const relatedFaults = (count: number): string[] =>
  allPairs(count)
    .sort(([a], [b]) => a - b)
    .map(relatedFault);

/** The related faults that reach version i. */
function sharedBy(i: number, count: number): string[] {
  return allPairs(count)
    .filter((pair) => pair.includes(i))
    .map(relatedFault);
}

/** k or more of the inputs, by the simplest gate that says so. */
function kOutOf(k: number, inputs: Formula[]): GateFormula {
  return k === 1 ? or(inputs) : k === inputs.length ? and(inputs) : atLeast(k, inputs);
}

function anyRelatedFault(count: number): Formula {
  return count === 2 ? 'RV12' : named('Related', or(relatedFaults(count)), 'A related fault in two versions');
}

/** Every host holds all the alternates, and the acceptance test picks any correct result. */
function recoveryBlock({ measure, versions }: Design, hosts: number): Formula[] {
  if (measure === 'safety') return ['D'];
  const alternates = upTo(versions).map((i) => (versions === 2 ? `V${i}` : or(`V${i}`, sharedBy(i, versions))));
  const hardware = upTo(hosts).map((i) => `H${i}`);
  return [
    ...(versions === 2 ? ['RV12'] : []),
    'RALL',
    'D',
    hosts === 1 ? hardware[0] : named('Hosts', and(hardware), 'Every host is upset'),
    named('Versions', and(alternates), 'Every version fails'),
  ];
}

function wrongResults(count: number, withRelated: boolean): Formula[] {
  return upTo(count).map((i) => or(`V${i}`, `H${i}`, withRelated ? sharedBy(i, count) : []));
}

/**
 * The ways in which a vote among two or more gives no correct result, and the way in which it gives a wrong one.
 * All the versions that related faults reach are taken to agree, which is the worst case.
 */
function voting({ vote, tie }: Design, count: number): { failed: Formula[]; misled: Formula } {
  const quorum = vote === 'majority' ? smallestMajority(count) : 2;
  const isTieWon = tie === 'succeeds' && count % 2 === 0;
  const needed = isTieWon ? Math.min(quorum, count / 2) : quorum;
  const tooFew = (withRelated: boolean): Formula =>
    named('Outvoted', kOutOf(count - needed + 1, wrongResults(count, withRelated)), 'Too few results are correct');
  if (quorum > 2) {
    const reached = upTo(count).map((i) => or(sharedBy(i, count)));
    return { failed: [tooFew(true)], misled: named('Related', kOutOf(quorum, reached), 'A majority is wrong alike') };
  }
  // Here one related fault makes a quorum. Among four or more, two correct results tie with it, and the tie decides.
  const related = anyRelatedFault(count);
  const misled = count < 4 ? related : and(related, kOutOf(count - 1, wrongResults(count, true)));
  return { failed: tie === 'succeeds' && count >= 4 ? [tooFew(true)] : [related, tooFew(false)], misled };
}

function nVersion(design: Design, hosts: number): Formula[] {
  // A lone version has no decider, and the chapter counts all its faults as unrelated.
  if (hosts === 1) return ['V1', 'H1'];
  const { failed, misled } = voting(design, hosts);
  if (design.measure === 'safety') return [misled, 'RALL', 'D'];
  return [...failed.slice(0, -1), 'RALL', 'D', ...failed.slice(-1)];
}

/** A vote first, and the acceptance test on each result if the vote is undecided. */
function consensusRecoveryBlock(design: Design, hosts: number): Formula[] {
  const isSafety = design.measure === 'safety';
  if (hosts === 1) return isSafety ? ['RALL', 'AT'] : ['RALL', 'AT', 'V1', 'H1'];
  const { failed, misled } = voting(design, hosts);
  const undecided = failed.length === 1 ? failed[0] : or(failed);
  const unsafe = [misled, 'RALL', 'D', named('Fallback', and(undecided, 'AT'), 'The vote fails, then the test')];
  if (isSafety) return unsafe;
  return [...unsafe, named('Versions', and(wrongResults(hosts, hosts > 3)), 'Every result is wrong')];
}

/** Versions 1 and 2 check each other, then 3 and 4, and so on. The pairs that agree are compared in turn. */
function selfChecking({ measure }: Design, hosts: number): Formula[] {
  if (measure === 'safety') return hosts === 2 ? ['RV12', 'RALL', 'D'] : ['RALL', 'D'];
  const isInside = ([i, j]: number[]): boolean => i % 2 === 1 && j === i + 1;
  const pairs = allPairs(hosts).filter(isInside);
  // With more than two pairs, a related fault across pairs stops only those two.
  const across = (pair: number[]): string[] =>
    allPairs(hosts > 4 ? hosts : 0)
      .filter((other) => !isInside(other) && other.some((i) => pair.includes(i)))
      .map(relatedFault);
  const mismatches = pairs.map(([i, j], p) =>
    named(`Pair${p + 1}`, or(`V${i}`, `V${j}`, `H${i}`, `H${j}`, across([i, j])), `Versions ${i} and ${j} disagree`),
  );
  return [
    hosts > 4 ? named('Related', or(pairs.map(relatedFault)), 'A pair is wrong alike') : anyRelatedFault(hosts),
    'RALL',
    'D',
    hosts === 2 ? mismatches[0] : named('Pairs', and(mismatches), 'Every pair disagrees'),
  ];
}

const CAUSES = { DRB: recoveryBlock, NVP: nVersion, NSCP: selfChecking, CRB: consensusRecoveryBlock };

/**
 * The symbol that events of one kind share in an architecture's tree, such as V for V1 and V2. Pass it to
 * `probabilityFormula` as `symbols`.
 *
 * @param event The name of a basic event.
 * @example
 * architectureSymbol('RV12'); // → 'RV'
 */
export function architectureSymbol(event: string): string {
  return event.replace(/[\d_]+$/, '');
}

export function checkParameters(parameters: ArchitectureParameters): Required<ArchitectureParameters> {
  const { pV, pRV = 0, pRAll = 0, pD = 0, pH = 0, pAT = pD } = checkKeys('parameters', parameters, PARAMETER_KEYS);
  const full = { pV, pRV, pRAll, pD, pH, pAT };
  for (const name of PARAMETER_KEYS) checkProbability(name, full[name]);
  return full;
}

/** The trees that were built last, by design. Each event holds the symbol of its probability as its label. */
const templates = new Map<string, FaultTree>();
const MAX_TEMPLATES = 32;

/** A sweep asks for one design many times, so its gates are laid out once. The caller gets a copy that it may change. */
export function buildTree(design: Design, parameters: ArchitectureParameters, hosts: number): FaultTree {
  const { pV, pRV, pRAll, pD, pH, pAT } = checkParameters(parameters);
  const bySymbol: Record<string, number> = { V: pV, RV: pRV, RALL: pRAll, D: pD, H: pH, AT: pAT };
  const key = `${design.architecture} ${design.measure} ${design.versions} ${design.vote} ${design.tie} ${hosts}`;
  let template = templates.get(key);
  if (!template) {
    if (templates.size === MAX_TEMPLATES) templates.clear();
    templates.set(key, (template = buildTemplate(design, hosts)));
  }
  const [gates, events] = [{ ...template.gates }, { ...template.events }];
  for (const name in gates) gates[name] = { ...gates[name], inputs: gates[name].inputs.slice() };
  for (const name in events) events[name] = { probability: bySymbol[events[name].label!] };
  return { top: template.top, gates, events };
}

function buildTemplate(design: Design, hosts: number): FaultTree {
  const causes = or(CAUSES[design.architecture](design, hosts));
  const top =
    design.measure === 'safety'
      ? named('Unsafe', causes, `${design.architecture} delivers a wrong result`)
      : named('Failure', causes, `${design.architecture} gives no correct result`);
  const events: Record<string, BasicEvent> = {};
  const collect = (formula: Formula): void => {
    if (typeof formula === 'string') events[formula] = { label: architectureSymbol(formula) };
    else formula.inputs.forEach(collect);
  };
  collect(top);
  return faultTree(top, events);
}

/**
 * The fault tree of one computation by a fault-tolerant architecture.
 *
 * In a vote among an even number of versions a tie fails, unless `tie` is 'succeeds'. In `votingFailure` it succeeds by
 * default.
 *
 * @param architecture 'DRB', 'NVP', 'NSCP' or 'CRB'.
 * @param parameters The probabilities of each kind of fault in one computation.
 * @param options The design, and what counts as a failure.
 * @example
 * probability(architectureTree('NVP', { pV: 0.1 })); // → 0.028
 */
export function architectureTree(
  architecture: Architecture,
  parameters: ArchitectureParameters,
  options: ArchitectureOptions & {
    /** Gives the tree after the first permanent hardware fault; false by default. */
    degraded?: boolean;
  } = {},
): FaultTree {
  const { degraded = false } = checkKeys('the options of architectureTree', options, [...DESIGN_KEYS, 'degraded']);
  const design = checkDesign(architecture, options);
  const hosts = hostCounts(design)[Number(checkChoice('degraded', degraded, [false, true]))];
  if (hosts !== undefined) return buildTree(design, parameters, hosts);
  throw new FaultbookError(
    `${architecture} with ${design.versions} versions has no degraded tree for ${design.measure}: ` +
      'it stops at its first permanent fault. Give it more versions.',
    { code: 'unsupported', option: 'versions' },
  );
}

/**
 * The probability that a host has a transient fault during one computation. These are Dugan's equations 15.16 and
 * 15.17.
 *
 * @param rate Transient faults per hour.
 * @param options The length of the computation.
 * @example
 * transientFaultProbability(0.36, { seconds: 1 }); // → 9.9995e-5
 */
export function transientFaultProbability(
  rate: number,
  options: {
    /** How long one computation takes, in seconds. */
    seconds: number;
  },
): number {
  const { seconds } = checkKeys('the options of transientFaultProbability', options, ['seconds']);
  return -Math.expm1((-checkNonNegative('rate', rate) * checkNonNegative('seconds', seconds)) / 3600);
}
