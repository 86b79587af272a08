#!/usr/bin/env node
// This folder is CommonJS, because Node starts that faster than an ES module.
if (process.argv[2] === 'analyze') {
  const { run } = require('./analyze.js');
  // Node 20 optimises so eagerly that a short run waits for code that it has finished with. Later versions have no such
  // flag. It is set once the bytecode is loaded, since V8 accepts that only under the flags that it was made with.
  if (process.version.startsWith('v20.')) require('node:v8').setFlagsFromString('--interrupt-budget=250000');
  run();
} else {
  import('../dist/cli.js');
}
