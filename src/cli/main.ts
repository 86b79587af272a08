// Each command loads its work only when it runs, so that none pays for the others at start-up.
import { addAnalyzeCommand } from './analyze.js';
import { addEstimateCommand } from './estimate.js';
import { addHazardCommand } from './hazard.js';
import { addBuildCommand, addRunCommand } from './notebooks.js';
import { runProgram } from './program.js';
import { addReproduceCommand } from './reproduce.js';
import { addSetupCommands } from './setup.js';

runProgram(
  addBuildCommand,
  addRunCommand,
  addSetupCommands,
  addReproduceCommand,
  addAnalyzeCommand,
  addEstimateCommand,
  addHazardCommand,
);
