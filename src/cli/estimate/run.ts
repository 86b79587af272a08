import fs from 'node:fs';
import { analyzeExperiment } from '../../diversity/index.js';
import type { Experiment, ExperimentOptions, VersionGroups } from '../../diversity/index.js';
import { coincidenceMap, experimentTables, tableText } from '../../figures/index.js';
import type { ExperimentFileOptions } from '../../formats/index.js';
import { experimentReader } from '../../formats/index.js';
import { fileError, writeWhole } from '../../notebook/files.js';
import { inform, print, printJson } from '../output.js';

export type EstimateFlags = Omit<ExperimentFileOptions, 'file' | 'groups'> &
  ExperimentOptions & { group?: VersionGroups; svg?: string; json?: boolean };

const PROGRESS_MILLISECONDS = 1000;
const LINE_WIDTH = 100;

export async function estimate(file: string, flags: EstimateFlags): Promise<void> {
  const { json, svg, group, k, extrapolate, maxSteps, resample, samples, seed, confidence, ...reading } = flags;
  const experiment = await read(file, { ...reading, groups: group });
  const analysis = analyzeExperiment(experiment, { k, extrapolate, maxSteps, resample, samples, seed, confidence });
  if (svg !== undefined) {
    const plot = coincidenceMap(experiment, { maxSteps });
    const { plotSvg } = await import('../../notebook/display/plot-svg.js');
    writeWhole(svg, plotSvg(plot));
  }
  analysis.warnings.forEach((warning) => inform(`warning: ${warning}`));
  if (json) return printJson(analysis);
  const { verdict, voting, faults, intensity, systems, groups } = experimentTables(analysis);
  const answers = verdict.rows.map(({ question, answer }) => `${question}\n${wrapped(String(answer))}`);
  print([...answers, ...[voting, faults, intensity, systems, groups].flat().map(tableText)].join('\n\n'));
}

function wrapped(text: string): string {
  return text.replace(new RegExp(`(.{1,${LINE_WIDTH}}|\\S+)(?: |$)`, 'g'), '  $1\n').trimEnd();
}

/** Streams the file through the reader, and reports progress each second once it takes that long. */
async function read(file: string, options: ExperimentFileOptions): Promise<Experiment> {
  const piped = file === '-';
  const name = piped ? 'standard input' : file;
  const reader = experimentReader({ ...options, file: name });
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
  return reader.end();
}
