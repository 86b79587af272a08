// Every export is documented, and its example compiles and runs. For one topic, build and then add `-t papers`.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { Comment } from 'typedoc';
import { describe, expect, it } from 'vitest';
import { isValue, readApi, writePages } from '../../scripts/typedoc.js';
import { root, scratchFolders } from '../support/cli.js';
import { runExamples } from '../support/examples.js';

const scratch = scratchFolders();
const api = await readApi();
const entries = api.project.children.flatMap((page) =>
  page.children.map((reflection) => ({
    reflection,
    name: reflection.name,
    topic: page.name,
    isValue: isValue(reflection),
    examples: [reflection, ...(reflection.signatures ?? [])]
      .flatMap(({ comment }) => comment?.getTags('@example') ?? [])
      .map(({ content }) => Comment.combineDisplayParts(content).replace(/^```.*$/gm, '')),
  })),
);
const importAll = `import { ${entries.map(({ name, isValue }) => (isValue ? name : `type ${name}`)).join(', ')} } from 'faultbook';`;

const hasComment = ({ comment, signatures, getSignature, type }) =>
  Boolean(comment?.summary.length) ||
  [getSignature ?? [], signatures ?? type?.declaration?.signatures ?? []].flat().some(hasComment);

/** The fields of an object type that is written in place. */
const fieldsOf = (type) =>
  type?.type === 'intersection' ? type.types.flatMap(fieldsOf) : (type?.declaration?.children ?? []);

function gapsIn({ reflection, isValue, examples }) {
  const { signatures, children = [], type } = reflection;
  const parameters = (signatures ?? reflection.getChildByName('constructor')?.signatures ?? []).flatMap(
    (one) => one.parameters ?? [],
  );
  const documented = new Set(parameters.filter(hasComment).map(({ name }) => name));
  const fields = [...children, ...(isValue ? [] : fieldsOf(type)), ...parameters.flatMap((one) => fieldsOf(one.type))];
  return [
    !hasComment(reflection) && 'a summary',
    ...parameters.map(({ name }) => !documented.has(name) && `@param ${name}`),
    ...fields.map((field) => field.name !== 'constructor' && !hasComment(field) && `a comment on ${field.name}`),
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

it('exports every type that a signature mentions', () => {
  const warnings = [];
  api.app.logger.validationWarning = (message) => warnings.push(message);
  api.app.validate(api.project);
  expect(warnings).toEqual([]);
});

it('documents all that the package exports', async () => {
  const values = entries.filter(({ isValue }) => isValue).map(({ name }) => name);
  expect(values.sort()).toEqual(Object.keys(await import('../../src/index.js')).sort());
});

it('links each name to its own heading', async () => {
  const folder = scratch();
  await writePages(api, folder);
  const pages = fs.readdirSync(folder).map((file) => [file, fs.readFileSync(path.join(folder, file), 'utf8')]);
  // As on GitHub, an anchor is the heading in lower case, and a repeated one is numbered.
  const headings = new Map();
  for (const [file, text] of pages) {
    for (const [, heading] of text.matchAll(/^#+ (.*)/gm)) {
      const name = heading.replace(/[^\w -]/g, '');
      const anchor = `${file}#${name.toLowerCase().replaceAll(' ', '-')}`;
      let count = 0;
      while (headings.has(count ? `${anchor}-${count}` : anchor)) count++;
      headings.set(count ? `${anchor}-${count}` : anchor, name);
    }
  }
  const links = pages.flatMap(([file, text]) =>
    [...text.matchAll(/\[`(\w+)`\]\(([\w.-]*)(#[^)]*)\)/g)].map(([, name, page, anchor]) => [
      name,
      (page || file) + anchor,
    ]),
  );
  expect(links.length).toBeGreaterThan(entries.length);
  expect(links.filter(([name, target]) => headings.get(target)?.replace(' type', '') !== name)).toEqual([]);
});
