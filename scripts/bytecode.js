// Usage: node scripts/bytecode.js analyze FILE
// Runs `faultbook analyze` once, and stores the bytecode that V8 compiled for it.
import fs from 'node:fs';
import launched from '../bin/analyze.js';

process.on('exit', () => fs.writeFileSync(launched.cacheFile, launched.script.createCachedData()));
