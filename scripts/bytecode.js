// Usage: node scripts/bytecode.js analyze FILE
// Runs `faultbook analyze` once, and stores the bytecode that V8 compiled for it.
import { run, storeBytecode } from '../bin/analyze.js';

process.on('exit', storeBytecode);
run();
