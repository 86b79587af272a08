// How TypeDoc makes the API reference: one page for each folder of src/ that has an index.ts, and an index.
import path from 'node:path';
import { Application, Comment, Converter, ReflectionKind } from 'typedoc';
import { MarkdownPageEvent } from 'typedoc-plugin-markdown';
import { root } from './stamps.js';

/** For each page: its folder of src/, its title, what it covers, and its page of the manual. */
const TOPICS = {
  papers: ['papers', "The papers' models", 'The small library, which is also `faultbook/papers`', 'papers'],
  trees: ['trees', 'Fault trees', 'Probability, cut sets, importance, dynamic gates and architectures', 'fault-trees'],
  study: ['study', 'Studying a model', 'Sweeps, and other questions to any model', 'studying'],
  figures: ['figures', 'Figures', 'Plots, tables and drawings', 'figures'],
  reproduction: ['reproduction', 'Reproduction', 'Printed figures beside computed ones', 'reproducing'],
  csv: ['extras/csv', 'CSV', 'Reading tables', 'data'],
  experiments: ['extras/experiments', 'Experiments', 'Reading and analysing multi-version experiments', 'experiments'],
  plant: ['extras/plant', 'Plant models', 'Open-PSA, Galileo, event trees and mission averages', 'plant-models'],
  hazard: ['extras/hazard', 'Software hazards', 'Fault trees of source code', 'software-fault-trees'],
  // src/index.ts comes last, so that its page has only what no folder exports.
  notebook: ['.', 'Notebooks', 'Showing, exploring and saving figures, and reading data files', 'notebooks'],
};

/** The functions that carry the five main notebooks. */
const FIRST_FUNCTIONS = {
  'In every notebook': ['sweep', 'linePlot', 'table', 'show', 'explore'],
  'Cut sets (notebook 01)': ['faultTree', 'and', 'or', 'atLeast', 'probability', 'minimalCutSets', 'drawTree'],
  'Coincident errors (notebook 02)': ['discreteIntensity', 'votingFailure', 'versionsNeeded'],
  'Related faults (notebook 03)': ['estimateRelatedFaults', 'observedVotingFailure'],
  'Two versions (notebook 04)': ['twoVersionUnsafety', 'remainingFaultDistribution'],
  'Architectures (notebook 05)': ['laprieFailure', 'laprieMission', 'diversityCost'],
};

const OPTIONS = {
  entryPoints: Object.values(TOPICS).map(([folder]) =>
    path.posix.join(root.replaceAll('\\', '/'), 'src', folder, 'index.ts'),
  ),
  tsconfig: path.join(root, 'tsconfig.json'),
  plugin: ['typedoc-plugin-markdown'],
  logLevel: 'Warn',
  // Types are checked by `npm run typecheck`.
  skipErrorChecking: true,
  excludeExternals: true,
  disableSources: true,
  readme: 'none',
  router: 'module',
  groupOrder: ['Functions', '*'],
  hideBreadcrumbs: true,
  hidePageHeader: true,
  useCodeBlocks: true,
  expandObjects: true,
  expandParameters: true,
  parametersFormat: 'table',
  interfacePropertiesFormat: 'table',
  classPropertiesFormat: 'table',
  typeAliasPropertiesFormat: 'table',
  typeDeclarationFormat: 'table',
  tableColumnSettings: { hideInherited: true, hideModifiers: true, hideOverrides: true, hideSources: true },
};

/** TypeDoc's application and project. Each child of the project is a page, and each child of a page is an export. */
export async function readApi() {
  const app = await Application.bootstrapWithPlugins(OPTIONS, []);
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const reexport of project.getReflectionsByKind(ReflectionKind.Reference)) project.removeReflection(reexport);
  });
  const project = await app.convert();
  for (const [name, [folder]] of Object.entries(TOPICS)) {
    project.getChildByName([folder === '.' ? 'index' : folder]).name = name;
  }
  return { app, project };
}

export const isValue = (one) => one.kindOf([ReflectionKind.Function, ReflectionKind.Class, ReflectionKind.Variable]);

/** Replaces what is in `folder` by the pages. */
export async function writePages({ app, project }, folder) {
  const exported = new Map(project.children.flatMap((page) => page.children).map((one) => [one.name, one]));
  // Anchors ignore case, and TypeDoc numbers equal ones unlike GitHub. So the type Table gets the heading "Table (type)".
  const values = new Set([...exported.values()].filter(isValue).map(({ name }) => name.toLowerCase()));
  const needsSuffix = (one) => !isValue(one) && values.has(one.name.toLowerCase());
  const link = (one) =>
    `[\`${one.name}\`](${one.parent.name}.md#${one.name.toLowerCase()}${needsSuffix(one) ? '-type' : ''})`;
  // scripts/summaries.js reads these tables.
  const summaries = (list) =>
    table(
      ['Name', 'Summary'],
      list.map((one) => [link(one), firstSentence(one)]),
    );

  const index = () => [
    '# API reference',
    "Everything here is imported from `'faultbook'`. In an example, `// →` gives the value of its line, and the tests " +
      'check it. The [glossary](../glossary.md) explains the terms and symbols.',
    '## Start with these',
    'These functions do most of the work in the five notebooks that reproduce a paper.',
    ...Object.entries(FIRST_FUNCTIONS).flatMap(([title, names]) => [
      `**${title}**`,
      summaries(names.map((name) => exported.get(name))),
    ]),
    '## All topics',
    table(
      ['Topic', 'Covers'],
      Object.entries(TOPICS).map(([name, [, title, covers]]) => [`[${title}](${name}.md)`, covers]),
    ),
  ];
  const topic = ({ model, contents }) => {
    const [, title, covers, manual] = TOPICS[model.name];
    return [
      `# ${title}`,
      `${covers}. The [manual](../${manual}.md) shows their use.`,
      summaries(model.children.filter(isValue).sort(byName)),
      contents
        .slice(contents.indexOf('## '))
        .replace(/^### (\w+)$/gm, (heading, name) => (needsSuffix(exported.get(name)) ? `${heading} (type)` : heading))
        .replace(/\[`(\w+)`\]\([\w.-]*#[\w-]+\)/g, (_, name) =>
          exported.has(name) ? link(exported.get(name)) : `\`${name}\``,
        )
        // Nothing links to the anchors of fields, and a heading needs no rule above it.
        .replace(/<a id="[^"]*"><\/a> ?|^\*\*\*\n\n/gm, '')
        .trim(),
    ];
  };
  app.renderer.on(MarkdownPageEvent.END, (page) => {
    const notice = '[//]: # (Generated from the doc comments by `npm run docs:api`.)\n';
    page.contents = [...(page.model === project ? index() : topic(page)), notice].join('\n\n');
  });
  await app.outputs.writeOutput({ name: 'markdown', path: folder }, project);
  if (app.logger.hasErrors()) throw new Error('TypeDoc could not write the API reference.');
}

const byName = (a, b) => a.name.localeCompare(b.name, 'en');

/** A full stop after "et al", "e.g" or the like does not end a sentence. */
function firstSentence({ comment, signatures }) {
  const text = Comment.combineDisplayParts((signatures?.[0].comment ?? comment)?.summary);
  return text.split(/(?<=[.?])(?<!\b(?:et al|e\.g|i\.e|Eq|Fig)\.)\s+(?=[^a-z])|\n\n/)[0];
}

function table(headings, rows) {
  const cell = (text) => text.replace(/\s+/g, ' ').replaceAll('|', '\\|');
  return [headings, headings.map(() => '---'), ...rows].map((row) => `| ${row.map(cell).join(' | ')} |`).join('\n');
}
