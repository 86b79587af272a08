// Loads the bundle of `faultbook analyze`, with the bytecode that the build stored for it. Another version of Node finds
// no bytecode, and compiles the bundle as usual.
const fs = require('node:fs');
const path = require('node:path');
const { Script } = require('node:vm');

const bundle = path.join(__dirname, '..', 'dist', 'analyze.js');
const cacheFile = `${bundle}.${process.version}-${process.platform}-${process.arch}.cache`;
const cachedData = fs.existsSync(cacheFile) ? fs.readFileSync(cacheFile) : undefined;
// The name goes into the bytecode, so it is not the full path.
const script = new Script(fs.readFileSync(bundle, 'utf8'), { filename: 'faultbook/dist/analyze.js', cachedData });

exports.run = () => script.runInThisContext()(require, bundle);
exports.storeBytecode = () => fs.writeFileSync(cacheFile, script.createCachedData());
