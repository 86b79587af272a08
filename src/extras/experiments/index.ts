// What the package exports of this folder.
export { coincidenceMap, experimentTables, type ExperimentTables } from './figures/tables.js';
export type { ColumnChoice, ExperimentFile, ExperimentFileOptions, GapRule, RepeatRule } from './read/options.js';
export { experimentReader, readExperiment, type ExperimentReader } from './read/read.js';
export { analyzeExperiment } from './statistics/analysis.js';
export type { Bootstrap, BootstrapInterval, BootstrapOptions } from './statistics/bootstrap.js';
export type { Dependence } from './statistics/dependence.js';
export type { RelatedFaultFit } from './statistics/fault-fit.js';
export { fitIntensity, type FitOptions, type GoodnessOfFit, type IntensityFit } from './statistics/fit.js';
export { compareGroups, type GroupComparison } from './statistics/groups.js';
export type { Gain, HeldOut } from './statistics/held-out.js';
export { independenceTest, type IndependenceTest } from './statistics/independence.js';
export {
  experiment,
  type Experiment,
  type HistogramData,
  type PatternData,
  type SubsetData,
  type VersionGroups,
} from './statistics/model.js';
export type { Patterns } from './statistics/patterns.js';
export type {
  BestVersion,
  ExperimentAnalysis,
  ExperimentOptions,
  FaultRow,
  VersionRow,
  VotingRow,
} from './statistics/results.js';
export { simulateExperiment, type SimulatedExperimentOptions } from './statistics/simulate.js';
export {
  rankSystems,
  versionPairs,
  type RankedSystem,
  type SystemRanking,
  type SystemRankingOptions,
  type VersionPair,
} from './statistics/systems.js';
