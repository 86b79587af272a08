// Everything public that is pure. Sliders run exactly this in the browser. What stands here must keep working.

// Errors
export { FaultbookError } from './numerics/errors.js';

// Fault trees
export { and, atLeast, faultTree, inhibit, named, nand, nor, not, or, transfer, xor } from './fault-tree/build.js';
export type { Formula, GateFormula } from './fault-tree/build.js';
export { cheapestProtections, protectionMarks } from './fault-tree/design-aid.js';
export type { Protection } from './fault-tree/design-aid.js';
export { probabilityFormula } from './fault-tree/formula.js';
export type { ProbabilityFormula } from './fault-tree/formula.js';
export { given } from './fault-tree/given.js';
export { inclusionExclusion } from './fault-tree/inclusion-exclusion.js';
export type { InclusionExclusionTerm } from './fault-tree/inclusion-exclusion.js';
export { meanTimeToFailure } from './fault-tree/mean-time.js';
export { mocus } from './fault-tree/mocus.js';
export type { Mocus, MocusStep } from './fault-tree/mocus.js';
export type { BasicEvent, FaultTree, Gate, GateType } from './fault-tree/model.js';
export { probability } from './fault-tree/probability.js';
export { simulate } from './fault-tree/simulate.js';
export type { Simulation } from './fault-tree/simulate.js';
export { singlePointsOfFailure } from './fault-tree/single-points.js';

// Exact analysis
export { probabilityBounds } from './fault-tree/diagram/bounds.js';
export type { ProbabilityBounds } from './fault-tree/diagram/bounds.js';
export { compile } from './fault-tree/diagram/compile.js';
export type { CompiledTree } from './fault-tree/diagram/compile.js';
export {
  cutSetFamily,
  minCutUpperBound,
  minimalCutSets,
  minimalPathSets,
  rareEventBound,
} from './fault-tree/diagram/cut-sets.js';
export { gateProbabilities } from './fault-tree/diagram/gate-probabilities.js';
export { importance } from './fault-tree/diagram/importance.js';
export type { Importance } from './fault-tree/diagram/importance.js';
export { primeImplicants } from './fault-tree/diagram/prime-implicants.js';
export type { PrimeImplicant } from './fault-tree/diagram/prime-implicants.js';
export type { CutSet, CutSetFamily, CutSetFilters } from './fault-tree/diagram/sets/family.js';

// Laws, common cause and uncertainty
export { withCommonCause } from './fault-tree/laws/common-cause.js';
export type { CommonCauseGroup } from './fault-tree/laws/common-cause.js';
export type { Expression } from './fault-tree/laws/expression.js';
export { expressionValue, withParameters } from './fault-tree/laws/parameters.js';
export { propagateUncertainty } from './fault-tree/laws/uncertainty.js';
export type { Uncertainty } from './fault-tree/laws/uncertainty.js';

// Dynamic trees and Markov chains
export { dependency, priorityAnd, sequence, spare } from './fault-tree/dynamic/build.js';
export { failureChain } from './fault-tree/dynamic/failure-chain.js';
export { markovChain } from './markov/chain.js';
export type { MarkovChain, Transition } from './markov/chain.js';
export { meanTimeToAbsorption, stateProbabilities, steadyState, timeInStates } from './markov/solve.js';

// Two-version safety
export { twoVersionClosedForm, twoVersionClosedFormInDoubles } from './diversity/two-version/closed-form.js';
export { twoVersionTruncation } from './diversity/two-version/model.js';
export type { TwoVersionSystem } from './diversity/two-version/model.js';
export { meanRemainingFaults, remainingFaultDistribution } from './diversity/two-version/pool.js';
export type { FaultPool, RemainingFaults } from './diversity/two-version/pool.js';
export { twoVersionChain, twoVersionUnsafety } from './diversity/two-version/unsafety.js';
export type { TwoVersionUnsafety } from './diversity/two-version/unsafety.js';

// Experiments
export { analyzeExperiment } from './diversity/experiment/analysis.js';
export type { ExperimentAnalysis } from './diversity/experiment/analysis.js';
export { fitIntensity } from './diversity/experiment/fit.js';
export { compareGroups } from './diversity/experiment/groups.js';
export { independenceTest } from './diversity/experiment/independence.js';
export { experiment } from './diversity/experiment/model.js';
export type { Experiment } from './diversity/experiment/model.js';
export { simulateExperiment } from './diversity/experiment/simulate.js';
export { rankSystems, versionPairs } from './diversity/experiment/systems.js';

// Coincident errors
export { observedVotingFailure, subsetHistogram } from './diversity/histogram.js';
export { betaIntensity, discreteIntensity, intensityMoments, meetsAsymmetryCondition } from './diversity/intensity.js';
export type { Intensity, IntensityMoments } from './diversity/intensity.js';
export { allVersionsFailTree, comparisonTree } from './diversity/related-fault-trees.js';
export { estimateRelatedFaults, relatedFaultHistogram } from './diversity/related-faults.js';
export type { RelatedFaultEstimate, RelatedFaults } from './diversity/related-faults.js';
export { bestVersions, versionsNeeded, votingFailure, votingFailureLimit } from './diversity/voting.js';

// Architectures
export { duganEquation } from './architectures/dugan/equations.js';
export { architectureSystem, rankArchitectures, rankingTippingPoints } from './architectures/dugan/mission.js';
export { architectureSymbol, architectureTree, transientFaultProbability } from './architectures/dugan/trees.js';
export type { Architecture, ArchitectureParameters } from './architectures/dugan/trees.js';
export { diversityCost, diversityCostRange, lifeCycleShares, variantsNeeded } from './architectures/laprie/cost.js';
export type { CostFactors, DiversityMethod } from './architectures/laprie/cost.js';
export { laprieFailure } from './architectures/laprie/failure.js';
export type { LaprieFailure, LaprieFaults, LaprieMethod } from './architectures/laprie/failure.js';
export { faultOutcome, faultOutcomeCounts } from './architectures/laprie/layout.js';
export type { ArchitectureLayout } from './architectures/laprie/layout.js';
export { laprieApproximationHorizon, laprieChain, laprieMission } from './architectures/laprie/mission.js';
export type { LaprieMission, LaprieSystem } from './architectures/laprie/mission.js';
export { crossoverTimes, degradingSystem, systemFailure, systemFailureByState } from './architectures/system.js';
export type { ReconfigurableSystem } from './architectures/system.js';

// Software
export { analyzeHazard } from './software/hazard/analyze.js';
export { hazardOccurs } from './software/hazard/evaluate.js';
export type { HazardAnalysis, HazardInputs, SoftwareFaultTree } from './software/hazard/result.js';
export { EXPANSION_RATIOS, musaFailureRate } from './software/musa.js';
export type { MusaEstimate, MusaProgram } from './software/musa.js';

// Formats
export { experimentReader, readExperiment } from './formats/experiment/read.js';
export { readGalileo } from './formats/galileo/read.js';
export type { GalileoModel } from './formats/galileo/read.js';
export { writeGalileo } from './formats/galileo/write.js';
export { readOpenPsa } from './formats/open-psa/read.js';
export type { OpenPsaModel } from './formats/open-psa/read.js';
export { writeOpenPsa } from './formats/open-psa/write.js';

// Figures
export { drawChain } from './figures/chain.js';
export { coincidenceMap, experimentTables } from './figures/experiment.js';
export type { Drawing, Figure, Plot, Prose, Row, Table } from './figures/figure.js';
export { drawHazardTree } from './figures/hazard-tree.js';
export { heatMap } from './figures/heat-map.js';
export { barPlot, linePlot } from './figures/plot.js';
export { linearSteps, logSteps, range, sweep, variant } from './figures/sweep.js';
export { prose, table } from './figures/table.js';
export { formatNumber } from './figures/text.js';
export { drawTree } from './figures/tree/draw-tree.js';

// Printed figures
export { reproductionTable } from './reproduction/report.js';
export { reproduce } from './reproduction/reproduce.js';
export type { Reproduction } from './reproduction/reproduce.js';
