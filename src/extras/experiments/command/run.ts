import fs from 'node:fs';
import path from 'node:path';
import { inform, print, printJson } from '../../../cli/output.js';
import { tableText } from '../../../figures/table-text.js';
import { FaultbookError, quote } from '../../../papers/base/index.js';
import { wrapWords } from '../../../text/write.js';
import { fileError, writeWhole } from '../../../workbench/files.js';
import { coincidenceMap, experimentTables } from '../figures/tables.js';
import type { ExperimentFileOptions } from '../read/options.js';
import { experimentReader, nameVersions, type ExperimentReader } from '../read/read.js';
import { analyzeExperiment } from '../statistics/analysis.js';
import { experiment, type Experiment, type VersionGroups } from '../statistics/model.js';
import type { ExperimentOptions } from '../statistics/results.js';

export type EstimateFlags = Omit<ExperimentFileOptions, 'file' | 'groups'> &
  ExperimentOptions & { group?: VersionGroups; onlyVersions?: string[]; svg?: string; json?: boolean };

const PROGRESS_MILLISECONDS = 1000;
const LINE_WIDTH = 100;

export async function estimate(files: string[], flags: EstimateFlags): Promise<void> {
  const {
    json,
    svg,
    group,
    onlyVersions,
    k,
    extrapolate,
    maxSteps,
    tie,
    resample,
    samples,
    seed,
    confidence,
    ...reading
  } = flags;
  const whole = await readAll(files, { ...reading, groups: group });
  const results = onlyVersions ? experiment({ from: whole, versions: onlyVersions }) : whole;
  const analysis = analyzeExperiment(results, {
    k,
    extrapolate,
    maxSteps,
    tie,
    resample,
    samples,
    seed,
    confidence,
    spellOption: flags.spellOption,
  });
  if (svg !== undefined) {
    const plot = coincidenceMap(results, { maxSteps });
    const { plotSvg } = await import('../../../workbench/export/plot-svg.js');
    writeWhole(svg, plotSvg(plot));
  }
  analysis.warnings.forEach((warning) => inform(`warning: ${warning}`));
  if (json) return printJson(analysis);
  const { verdict, versions, voting, dependence, faults, intensity, systems, groups } = experimentTables(analysis);
  const answers = verdict.rows.map(({ question, answer }) => `${question}\n${wrapped(String(answer))}`);
  print(
    [...answers, ...[groups, versions, voting, dependence, faults, intensity, systems].flat().map(tableText)].join(
      '\n\n',
    ),
  );
}

function wrapped(text: string): string {
  return `  ${wrapWords(text.split(' '), (line) => line.length <= LINE_WIDTH).join('\n  ')}`;
}

const displayName = (file: string): string => (file === '-' ? 'standard input' : file);

/** Expands * and ? in a path that names no file. The shells of Windows leave that to the program. */
function expandWildcards(given: string): string[] {
  if (!/[*?]/.test(given) || fs.existsSync(given)) return [given];
  const { root } = path.parse(given);
  let found = [root];
  for (const part of given.slice(root.length).split(path.sep === '/' ? '/' : /[\\/]/)) {
    const source = part
      .replace(/[\\^$.+()[\]{}|]/g, '\\$&')
      .replaceAll('?', '.')
      .replace(/\*+/g, '.*');
    // As in a shell, a wildcard does not match a hidden file.
    const pattern = new RegExp(`^${part.startsWith('.') ? '' : '(?!\\.)'}${source}$`, path.sep === '/' ? '' : 'i');
    const folders = found.filter((folder) => fs.statSync(folder || '.').isDirectory());
    const namesIn = (folder: string): string[] =>
      /[*?]/.test(part)
        ? fs
            .readdirSync(folder || '.')
            .filter((name) => pattern.test(name))
            .sort()
        : [part];
    found = folders.flatMap((folder) => namesIn(folder).map((name) => path.join(folder, name))).filter(fs.existsSync);
  }
  if (found.length > 0) return found;
  throw new FaultbookError(`No file matches ${quote(given)}.`);
}

async function readAll(patterns: string[], options: ExperimentFileOptions): Promise<Experiment> {
  const paths = patterns.flatMap(expandWildcards);
  if (paths.length === 1) {
    const reader = experimentReader({ ...options, file: displayName(paths[0]) });
    await stream(paths[0], reader);
    return reader.end();
  }
  const reader = experimentReader(options);
  const isFolder = paths.map((given) => fs.statSync(given, { throwIfNoEntry: false })?.isDirectory());
  // A folder keeps its whole name, where a file loses its ending.
  const versions = nameVersions(paths.map((given, i) => (isFolder[i] ? `${path.resolve(given)}.folder` : given)));
  for (const [i, given] of paths.entries()) {
    for (const file of isFolder[i] ? reportsIn(given) : [given]) {
      reader.startFile(displayName(file), versions[i]);
      await stream(file, reader);
    }
  }
  return reader.end();
}

/** Maven and Gradle write a folder with one JUnit report for each class. */
function reportsIn(folder: string): string[] {
  const all = fs
    .readdirSync(folder)
    .filter((name) => /^[^.].*\.xml$/i.test(name))
    .sort();
  // Beside the reports, whose names start with TEST-, they may write a summary.
  const reports = all.filter((name) => name.startsWith('TEST-'));
  if (all.length > 0) return (reports.length > 0 ? reports : all).map((name) => path.join(folder, name));
  throw new FaultbookError('This folder has no JUnit reports (*.xml). Name the results file in it.', { file: folder });
}

/** Streams the file through the reader, and reports progress each second once it takes that long. */
async function stream(file: string, reader: ExperimentReader): Promise<void> {
  const piped = file === '-';
  const name = displayName(file);
  let [bytes, reported] = [0, Date.now()];
  try {
    const size = piped ? 0 : fs.statSync(file).size;
    for await (const chunk of piped ? process.stdin : fs.createReadStream(file)) {
      reader.write(chunk);
      bytes += chunk.length;
      if (Date.now() - reported < PROGRESS_MILLISECONDS) continue;
      reported = Date.now();
      inform(
        `Reading ${name}: ${Math.round(bytes / 1e6)} MB${size > 0 ? `, ${Math.floor((100 * bytes) / size)}%` : ''}`,
      );
    }
  } catch (error) {
    throw error instanceof Error && 'syscall' in error ? fileError('read', name, error) : error;
  }
}
