#!/usr/bin/env node
// This folder is CommonJS, because Node starts that faster than an ES module.
if (process.argv[2] === 'analyze') require('./analyze.js');
else import('../dist/cli.js');
