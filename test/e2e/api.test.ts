// Every export is documented, and its example compiles and runs. For one topic, build and then add `-t markov`.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { readExports } from '../../scripts/api/exports.js';
import { renderPages } from '../../scripts/api/pages.js';
import { root, scratchFolders } from '../support/cli.js';
import { runExamples } from '../support/examples.js';

const scratch = scratchFolders();
const entries = readExports();
const importAll = `import { ${entries.map(({ name, isValue }) => (isValue ? name : `type ${name}`)).join(', ')} } from 'faultbook';`;

function gapsIn({ isValue, text, parameters, fields, examples }) {
  const options = parameters.flatMap((parameter) => parameter.fields);
  return [
    !text && 'a summary',
    ...parameters.map((parameter) => !parameter.text && `@param ${parameter.name}`),
    ...[...options, ...fields].map((field) => !field.text && `a comment on ${field.name}`),
    isValue && !examples.some((example) => example.includes('; // → ')) && 'an @example with a line `…; // → value`',
  ].filter(Boolean);
}

/** The errors that the TypeScript of a notebook's cells finds in each source. */
function cellErrors(sources) {
  const ts = createRequire(createRequire(import.meta.url).resolve('tslab'))('@tslab/typescript-for-tslab');
  const folder = scratch();
  const files = sources.map(([name, source], i) => {
    const file = path.join(folder, `${name}-${i}.ts`);
    fs.writeFileSync(file, source);
    return file;
  });
  const program = ts.createProgram(files, {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Node10,
    skipLibCheck: true,
    types: [],
    baseUrl: root,
    paths: { faultbook: ['dist/types/src/index.d.ts'], '*': ['node_modules/*'] },
  });
  return files
    .flatMap((file) => program.getSemanticDiagnostics(program.getSourceFile(file)))
    .map(
      ({ file, messageText }) =>
        `${path.basename(file.fileName)}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
    );
}

describe.each([...new Set(entries.map(({ topic }) => topic))])('%s', (topic) => {
  const own = entries.filter((entry) => entry.topic === topic);
  const examples = own.flatMap(({ name, examples }) => examples.map((example) => [name, example]));

  it('has a summary, documented arguments and an example for each export', () => {
    expect(own.flatMap((entry) => gapsIn(entry).map((gap) => `${entry.name} lacks ${gap}`))).toEqual([]);
  });

  it('exports every type that a signature mentions', () => {
    const hidden = own.flatMap(({ name, mentions }) =>
      mentions.filter(({ isExported }) => !isExported).map((type) => `${name} mentions ${type.name}`),
    );
    expect(hidden).toEqual([]);
  });

  it('has examples that compile in a cell', () => {
    expect(cellErrors(examples.map(([name, example]) => [name, `${importAll}\n{\n${example}\n}`]))).toEqual([]);
  });

  it('has examples that run and give the values shown', () => {
    const blocks = examples.map(
      ([name, example]) =>
        `try {\n${example}\n} catch (error) { console.error('${name}:', error.message); process.exitCode = 1; }`,
    );
    return runExamples([importAll, ...blocks].join('\n'), scratch());
  });
});

it("takes Plotly's own types in a cell", () => {
  const source = `import type { Data, Layout } from 'plotly.js-dist';
    import { linePlot, save } from 'faultbook';
    declare const data: Data[], layout: Partial<Layout>;
    const plot = linePlot([{ a: 1, b: 2 }], { x: 'a', y: 'b' });
    plot.data.push(data[0], { type: 'bar', x: [1], y: new Float64Array(1) });
    plot.layout.xaxis.title = { text: 'a' };
    save({ data, layout }, 'a.svg');
    // @ts-expect-error Plotly's types were found, and are not \`any\`.
    const wrong: Data = { type: 'barr' };`;
  expect(cellErrors([['plotly', source]])).toEqual([]);
});

it('links only to headings that exist, and has no two with one anchor', () => {
  const pages = [...renderPages(entries)];
  const anchors = pages.flatMap(([file, text]) =>
    [...text.matchAll(/^### (.*)/gm)].map(([, title]) => [
      file,
      title.toLowerCase().replace(/[()]/g, '').replace(' ', '-'),
    ]),
  );
  expect(new Set(anchors.map(([, anchor]) => anchor)).size).toBe(entries.length);
  const targets = new Set(anchors.map((parts) => parts.join('#')));
  const links = pages.flatMap(([, text]) => text.match(/(?<=\]\()[\w-]+\.md#[^)]*/g) ?? []);
  expect(links.filter((link) => !targets.has(link))).toEqual([]);
});
