// `faultbook analyze` alone. On most trees the start takes longer than the work, so it has a small bundle of its own.
import { addAnalyzeCommand } from '../extras/plant/command/command.js';
import { runProgram } from './program.js';

runProgram(addAnalyzeCommand);
