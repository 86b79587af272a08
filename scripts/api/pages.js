// The API reference as Markdown: one page for each topic, and an index.
import { FIRST_FUNCTIONS, TOPICS } from './topics.js';

const NOTICE = '[//]: # (Generated from the doc comments by `npm run docs:api`.)';

/** The text of each page, by its file name. */
export function renderPages(entries) {
  const unknown = entries.find(({ topic }) => !TOPICS[topic]);
  if (unknown) throw new Error(`Add the folder ${unknown.topic} to scripts/api/topics.js.`);
  const byName = new Map(entries.map((entry) => [entry.name, entry]));
  // Anchors ignore case, so the type Table must not have the heading of the function table.
  const values = new Set(entries.filter(({ isValue }) => isValue).map(({ name }) => name.toLowerCase()));
  const heading = ({ name, isValue }) => (!isValue && values.has(name.toLowerCase()) ? `${name} (type)` : name);
  const link = (name) => {
    const entry = byName.get(name);
    if (!entry) throw new Error(`The API reference links to ${name}, which is not exported.`);
    return `[\`${name}\`](${entry.topic}.md#${heading(entry).toLowerCase().replace(' (type)', '-type')})`;
  };
  const summaries = (names) =>
    table(
      ['Name', 'Summary'],
      names.map((name) => [link(name), summary(byName.get(name).text)]),
    );
  const section = (entry) => [`### ${heading(entry)}`, ...describe(entry, link)];

  const pages = Object.entries(TOPICS).map(([topic, [title, covers, manual]]) => {
    const own = entries.filter((entry) => entry.topic === topic);
    const [functions, types] = [true, false].map((isValue) => own.filter((entry) => entry.isValue === isValue));
    return [
      `${topic}.md`,
      `# ${title}`,
      `${covers}.${manual ? ` The [manual](../${manual}.md) explains the methods.` : ''}`,
      summaries(functions.map(({ name }) => name)),
      '## Functions',
      ...functions.flatMap(section),
      ...(types.length > 0 ? ['## Types', ...types.flatMap(section)] : []),
    ];
  });
  const index = [
    'README.md',
    '# API reference',
    "Everything here is imported from `'faultbook'`. In an example, `// →` gives the value of its line, and the tests " +
      'check it. The [glossary](../glossary.md) explains the terms and symbols.',
    '## Start with these',
    'These functions do most of the work in the five notebooks that reproduce a paper.',
    ...Object.entries(FIRST_FUNCTIONS).flatMap(([title, names]) => [`**${title}**`, summaries(names)]),
    '## All topics',
    table(
      ['Topic', 'Covers'],
      Object.entries(TOPICS).map(([topic, [title, covers]]) => [`[${title}](${topic}.md)`, covers]),
    ),
  ];
  return new Map([index, ...pages].map(([file, ...blocks]) => [file, [...blocks, NOTICE].join('\n\n')]));
}

/** The first sentence. A full stop after "et al", "e.g" or an initial does not end it. */
export function summary(text) {
  return text.split(/(?<=[.?])(?<!\b(?:et al|e\.g|i\.e|Eq|Fig)\.)\s+(?=[^a-z])|\n\n/)[0];
}

function describe({ text, code, parameters, returns, fields, examples, mentions }, link) {
  const withDefault = ({ text, initial }) =>
    initial && !/default/.test(text) ? `${text} Default: \`${initial}\`.` : text;
  const types = mentions.filter(({ isExported }) => isExported).map(({ name }) => link(name));
  return [
    escapeHtml(text),
    code && fenced(code),
    parameters.length > 0 &&
      table(
        ['Argument', 'Meaning'],
        parameters.map((one) => [`\`${one.name}\``, withDefault(one)]),
      ),
    ...parameters.map(({ name, fields }) => fieldTable(name === 'options' ? 'Option' : `Field of \`${name}\``, fields)),
    fieldTable('Field', fields),
    returns && `**Returns:** ${escapeHtml(returns)}`,
    ...examples.map(fenced),
    types.length > 0 && `Types: ${types.join(', ')}.`,
  ].filter(Boolean);
}

function fenced(code) {
  return `\`\`\`ts\n${code}\n\`\`\``;
}

function fieldTable(title, fields) {
  const rows = fields.map(({ name, optional, type, text }) => [
    `\`${name}${optional ? '?' : ''}\``,
    `\`${type}\``,
    text,
  ]);
  return rows.length > 0 && table([title, 'Type', 'Meaning'], rows);
}

/** A comment's `a <b` is no tag, outside code. */
function escapeHtml(text) {
  return text.replace(/(```.*?```|`[^`]*`)|<(?=[a-z/])/gis, (mark, code) => code ?? `\\${mark}`);
}

function table(headings, rows) {
  const cell = (text) =>
    escapeHtml(text)
      .replace(/\s*\n\s*/g, ' ')
      .replaceAll('|', '\\|');
  return [headings, headings.map(() => '---'), ...rows].map((row) => `| ${row.map(cell).join(' | ')} |`).join('\n');
}
