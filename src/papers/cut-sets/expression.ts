// What gives an event its probability. An expression is plain data: a number, or an object with one key that says
// what it is. The laws and operators are those of the Open-PSA Model Exchange Format.

/**
 * A value in a tree's data: a number, a named parameter, a law of the time, a random deviate, or arithmetic over other
 * expressions. Examples are `{ weibull: { scale: 20000, shape: 1.5 } }`, `{ parameter: 'pumpRate' }` and `{ mul: [0.1,
 * { lognormal: { mean: 1e-3, errorFactor: 3 } }] }`.
 */
export type Expression = number | { parameter: string } | Law | Deviate | Operation;

/** A probability that depends on the time. Times are in hours, rates per hour, and `time` defaults to the analysis's. */
export type Law =
  | { exponential: { rate: Expression; time?: Expression } }
  | { glm: GlmLaw }
  | { weibull: { scale: Expression; shape: Expression; shift?: Expression; time?: Expression } }
  | { periodicTest: PeriodicTestLaw };

/**
 * The law of a component whose failures are seen at once and repaired. Open-PSA calls it GLM, for gamma, lambda and mu.
 */
export interface GlmLaw {
  /** The probability that it is failed at the start; 0 by default. */
  onDemand?: Expression;
  /** Failures per hour. */
  rate: Expression;
  /** Repairs per hour. The default is 0. */
  repairRate?: Expression;
  /** The time in hours. The default is the mission time of the analysis. */
  time?: Expression;
}

/** A standby component whose failures stay hidden until a test. Without a `repairRate`, a test renews it at once. */
export interface PeriodicTestLaw {
  /** Failures per hour, between tests. */
  rate: Expression;
  /** The hours from the start of one test to the start of the next. */
  interval: Expression;
  /** The hour at which the first test starts. The default, 0, means that the component is as new at the start. */
  firstTest?: Expression;
  /** Repairs per hour, once a test has found a failure. By default a repair takes no time. */
  repairRate?: Expression;
  /** The hours that a test takes. The fields after this one need it, `rateInTest` and `repairRate`. */
  testDuration?: Expression;
  /** Failures per hour, during a test. */
  rateInTest?: Expression;
  /** The probability that starting a test breaks the component; 0 by default. */
  brokenByTest?: Expression;
  /** 1 (the default) if the component can serve during a test, 0 if not. */
  availableInTest?: Expression;
  /** The probability that a test finds a failure; 1 by default. */
  coverage?: Expression;
  /** The probability that a repair leaves the component failed; 0 by default. */
  badRestart?: Expression;
  /** The time in hours. The default is the mission time of the analysis. */
  time?: Expression;
}

/** An uncertain value. A point analysis takes its mean, and `propagateUncertainty` draws it. */
export type Deviate =
  | { uniform: { min: Expression; max: Expression } }
  | { normal: { mean: Expression; standardDeviation: Expression } }
  | { lognormal: LognormalDeviate }
  | { gamma: { shape: Expression; scale: Expression } }
  | { beta: { alpha: Expression; beta: Expression } }
  | { histogram: { bounds: Expression[]; weights: Expression[] } };

/**
 * A lognormal distribution, given by its mean and error factor or by `mu` and `sigma`. The error factor is the ratio of
 * the quantile at `confidence` (0.95 by default) to the median. `mu` and `sigma` are the mean and standard deviation of
 * the logarithm.
 */
export type LognormalDeviate =
  { mean: Expression; errorFactor: Expression; confidence?: Expression } | { mu: Expression; sigma: Expression };

/**
 * The operators of the Open-PSA format. True is 1, and false is 0. `df` means "differs". `ite` (if, then, else) and
 * `switch` take conditions and values in turn, and then a default.
 */
export type Operator =
  | ('time' | 'add' | 'sub' | 'mul' | 'div' | 'min' | 'max' | 'mean' | 'pow' | 'mod')
  | ('neg' | 'abs' | 'sqrt' | 'exp' | 'log' | 'log10' | 'ceil' | 'floor')
  | ('sin' | 'cos' | 'tan' | 'asin' | 'acos' | 'atan' | 'sinh' | 'cosh' | 'tanh')
  | ('and' | 'or' | 'not' | 'eq' | 'df' | 'lt' | 'gt' | 'leq' | 'geq' | 'ite' | 'switch');

/** An operator with its list of arguments, as in `{ div: [1, 3] }`. `{ time: [] }` is the time of the analysis. */
export type Operation = { [Name in Operator]: { [Key in Name]: Expression[] } }[Operator];
