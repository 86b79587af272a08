// Each command loads its work only when it runs, so that none pays for the others at start-up.
import { addAnalyzeCommand } from '../extras/plant/command/command.js';
import { addEstimateCommand } from '../extras/experiments/command/command.js';
import { addHazardCommand } from '../extras/hazard/command/command.js';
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
