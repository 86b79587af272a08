// How uncertain the top event's probability is, given the uncertainty of the parameters.
import { mean, quantileSorted, sampleStandardDeviation } from 'simple-statistics';
import { checkInteger, checkKeys, checkConfidence, seededRandom } from '../papers/base/index.js';
import type { FaultTree } from '../papers/cut-sets/model.js';
import { solveTree, type SolvedTree } from './diagram/solved-tree.js';
import { drawWith } from './laws/draw.js';
import { DEFAULT_TIME, eventEvaluator } from './laws/event-probabilities.js';
import { ExpressionError } from './laws/program.js';
import { EVALUATION_KEYS, applyOverrides, type DiagramOptions, type EvaluationOptions } from './options.js';

/** The options of `propagateUncertainty`. */
export interface UncertaintyOptions extends EvaluationOptions, DiagramOptions {
  /** The number of samples. The default is 10,000. */
  samples?: number;
  /** The seed of the random numbers. The default is 1. */
  seed?: number;
  /** The share of the distribution between `lower` and `upper`. The default, 0.9, gives the 5th and 95th percentiles. */
  confidence?: number;
}

/** The distribution of the top event's probability. */
export interface Uncertainty {
  /** The probability with every deviate at its mean. It is not the mean of the probability. */
  pointValue: number;
  /** The mean of the samples. */
  mean: number;
  /** The standard error of `mean`, due to the finite number of samples. */
  standardError: number;
  /** The standard deviation of the samples. */
  standardDeviation: number;
  /** The lower end of the central interval: by default the 5th percentile. */
  lower: number;
  /** The 50th percentile. */
  median: number;
  /** The upper end of the central interval: by default the 95th percentile. */
  upper: number;
  /** The share of the samples between `lower` and `upper`. */
  confidence: number;
  /** The number of samples. */
  samples: number;
  /** The samples that were drawn again, because they put a probability or a rate out of its range. */
  redrawn: number;
  /** The 1st to the 99th percentile. */
  percentiles: { percent: number; probability: number }[];
}

const MAX_SAMPLES = 10_000_000;

/**
 * The distribution of the top event's probability, given the uncertainty of the events' data. Each sample draws every
 * random deviate and solves the tree exactly. A parameter is drawn once a sample, however many events use it.
 *
 * @param tree A static fault tree.
 * @param options The mission time in hours, values in place of the tree's own, and the number of samples and their
 *   seed.
 * @example
 * const tree = faultTree('A', { A: { probability: { uniform: { min: 0.1, max: 0.3 } } } });
 * propagateUncertainty(tree, { samples: 1000 }).median; // → 0.2
 */
export function propagateUncertainty(tree: FaultTree, options: UncertaintyOptions = {}): Uncertainty {
  checkKeys('the options of propagateUncertainty', options, [
    ...EVALUATION_KEYS,
    'samples',
    'seed',
    'confidence',
    'maxNodes',
  ]);
  return sampleSolvedTree(solveTree(tree, 'The uncertainty', options), options);
}

export function sampleSolvedTree({ tree, events, evaluate }: SolvedTree, options: UncertaintyOptions): Uncertainty {
  const { time = DEFAULT_TIME, samples = 10_000, seed = 1, confidence = 0.9 } = options;
  checkInteger('samples', samples, 2, MAX_SAMPLES);
  const tail = (1 - checkConfidence(confidence)) / 2;
  const draw = drawWith(seededRandom(seed));
  const probabilitiesAt = eventEvaluator(applyOverrides(tree, options), events);
  const pointValue = evaluate(probabilitiesAt(time));

  const values: number[] = [];
  let redrawn = 0;
  while (values.length < samples) {
    try {
      values.push(evaluate(probabilitiesAt(time, draw)));
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      // The margin keeps a few unlucky draws at the start from ending the run.
      if (++redrawn > values.length + 100) {
        throw error.within({}, 'Most samples are out of range. Narrow the deviates. ');
      }
    }
  }

  values.sort((a, b) => a - b);
  // Scaled, since the squares of very small probabilities would underflow.
  const scale = values[samples - 1] || 1;
  const scaled = values.map((value) => value / scale);
  const standardDeviation = scale * sampleStandardDeviation(scaled);
  return {
    pointValue,
    mean: scale * mean(scaled),
    standardError: standardDeviation / Math.sqrt(samples),
    standardDeviation,
    lower: quantileSorted(values, tail),
    median: quantileSorted(values, 0.5),
    upper: quantileSorted(values, 1 - tail),
    confidence,
    samples,
    redrawn,
    percentiles: Array.from({ length: 99 }, (_, i) => ({
      percent: i + 1,
      probability: quantileSorted(values, (i + 1) / 100),
    })),
  };
}
