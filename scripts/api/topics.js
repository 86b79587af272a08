// The order and the wording of the API reference. All else comes from the doc comments.

/** For each folder with a public.ts: the title of its page, what the page covers, and its page of the manual. */
export const TOPICS = {
  'fault-tree': ['Fault trees', 'Building a tree, and its probability, cut sets and importance', 'fault-trees'],
  diversity: [
    'Design diversity',
    'Voting with coincident errors, experiments and two-version systems',
    'coincident-errors',
  ],
  architectures: ['Architectures', 'Recovery blocks, N-version and N self-checking programming', 'architectures'],
  markov: ['Markov chains', 'Continuous-time chains and their solution', 'markov-chains'],
  software: ['Software', "Fault trees of source code, and Musa's failure rate", 'software-fault-trees'],
  formats: ['File formats', 'Open-PSA, Galileo, CSV and the results of experiments', 'plant-models'],
  figures: ['Sweeps and figures', 'Sweeps, plots, tables and drawings', 'figures'],
  notebook: ['Notebooks', 'Showing, exploring and saving figures, and reading data files', 'notebooks'],
  reproduction: ['Reproduction', "The papers' printed figures beside computed ones", 'reproducing'],
  core: ['Errors', 'The one error that faultbook throws'],
};

/** The functions that carry the five paper notebooks, 01 to 05. */
export const FIRST_FUNCTIONS = {
  'In every notebook': ['sweep', 'linePlot', 'table', 'show', 'explore'],
  'Cut sets (notebook 01)': ['faultTree', 'and', 'or', 'atLeast', 'probability', 'minimalCutSets', 'drawTree'],
  'Coincident errors (notebook 02)': ['discreteIntensity', 'votingFailure', 'versionsNeeded'],
  'Related faults (notebook 03)': ['estimateRelatedFaults', 'observedVotingFailure'],
  'Two versions (notebook 04)': ['twoVersionUnsafety', 'remainingFaultDistribution'],
  'Architectures (notebook 05)': ['laprieFailure', 'laprieMission', 'diversityCost'],
};
