// The rules on imports between source files. They count `import type` too, since a circle of types tangles code as well.

/** The folders of src/. Each imports only from itself and from those before it. */
const LAYERS = ['papers', 'text', 'trees', 'study', 'figures', 'reproduction', 'extras', 'workbench', 'cli'];

const COMMAND = '^src/extras/[^/]+/command/';
/** The one exception: these rows of the report are computed from published experiments. */
const EXPERIMENT_ROWS = '^src/reproduction/(experiments|laprie)\\.ts$';

const rule = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });

module.exports = {
  forbidden: [
    ...LAYERS.slice(0, -1).map((folder, index) =>
      rule(
        'layers',
        `A folder imports only from those before it in this list: ${LAYERS.join(', ')}.`,
        { path: `^src/${folder}/`, pathNot: [COMMAND, EXPERIMENT_ROWS] },
        { path: `^src/(${LAYERS.slice(index + 1).join('|')})/` },
      ),
    ),
    rule(
      'separate-extras',
      'No extra imports another, except for csv.',
      { path: '^src/extras/([^/]+)/' },
      { path: '^src/extras/', pathNot: '^src/extras/($1|csv)/' },
    ),
    rule(
      'pure',
      'The library also runs in a browser, so it imports no module of Node, no command and no entry point.',
      { path: '^src/[^/]+/', pathNot: ['^src/(workbench|cli)/', COMMAND] },
      { path: ['^(?!src/|data/|node_modules/)', COMMAND, '^src/(workbench|cli)/', '^src/(index|library)\\.ts$'] },
    ),
    rule('no-circle', 'Files must not import each other in a circle.', {}, { circular: true }),
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node', 'default'] },
  },
};
