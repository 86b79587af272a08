// How uncertain the top event's probability is, given the uncertainty of the parameters.
import { mean, quantileSorted, sampleStandardDeviation } from 'simple-statistics';
import { checkInteger, checkConfidence, seededRandom } from '../papers/base/index.js';
import type { SolvedTree } from './diagram/solved-tree.js';
import { drawWith } from './laws/draw.js';
import { DEFAULT_TIME, eventEvaluator } from './laws/event-probabilities.js';
import { ExpressionError } from './laws/program.js';
import { applyOverrides, type DiagramOptions, type EvaluationOptions } from './options.js';

/** How `propagateUncertainty` samples. */
export interface SamplingOptions {
  /** The number of samples. The default is 10,000. */
  samples?: number;
  /** The seed of the random numbers. The default is 1. */
  seed?: number;
  /** The share of the distribution between `lower` and `upper`. The default, 0.9, gives the 5th and 95th percentiles. */
  confidence?: number;
}

/** The options of `propagateUncertainty` for a tree. */
export interface UncertaintyOptions extends SamplingOptions, EvaluationOptions, DiagramOptions {}

/** The distribution of the top event's probability, or of a model's result. */
export interface Uncertainty {
  /** The result with every deviate at its mean. It is not the mean of the result. */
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
  /** The samples that were drawn again, because they put a probability or a rate out of its range. For a model it is 0. */
  redrawn: number;
  /** The 1st to the 99th percentile. */
  percentiles: { percent: number; probability: number }[];
}

const MAX_SAMPLES = 10_000_000;

export const SAMPLING_KEYS = ['samples', 'seed', 'confidence'] as const;

export function checkSampling({
  samples = 10_000,
  seed = 1,
  confidence = 0.9,
}: SamplingOptions): Required<SamplingOptions> {
  return { samples: checkInteger('samples', samples, 2, MAX_SAMPLES), seed, confidence: checkConfidence(confidence) };
}

/** `onSample` is called after each sample that is kept. */
export function sampleSolvedTree(
  { tree, events, evaluate }: SolvedTree,
  options: UncertaintyOptions,
  onSample?: () => void,
): Uncertainty {
  const { time = DEFAULT_TIME } = options;
  const { samples, seed, confidence } = checkSampling(options);
  const draw = drawWith(seededRandom(seed));
  const probabilitiesAt = eventEvaluator(applyOverrides(tree, options), events);
  const pointValue = evaluate(probabilitiesAt(time));

  const values: number[] = [];
  let redrawn = 0;
  while (values.length < samples) {
    try {
      values.push(evaluate(probabilitiesAt(time, draw)));
      onSample?.();
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      // The margin keeps a few unlucky draws at the start from ending the run.
      if (++redrawn > values.length + 100) {
        throw error.within({}, 'Most samples are out of range. Narrow the deviates. ');
      }
    }
  }
  return { pointValue, ...summarizeSamples(values, confidence, redrawn) };
}

export function summarizeSamples(
  unsorted: ArrayLike<number>,
  confidence: number,
  redrawn: number,
): Omit<Uncertainty, 'pointValue'> {
  const values: number[] = [];
  new Float64Array(unsorted).sort().forEach((value) => values.push(value));
  const [samples, tail] = [values.length, (1 - confidence) / 2];
  // Scaled, since the squares of very small probabilities would underflow.
  const scale = Math.max(-values[0], values[samples - 1]) || 1;
  const scaled = values.map((value) => value / scale);
  const standardDeviation = scale * sampleStandardDeviation(scaled);
  return {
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
