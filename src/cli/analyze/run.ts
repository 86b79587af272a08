import { compile } from '../../fault-tree/diagram/compile.js';
import { DEFAULT_TIME } from '../../fault-tree/laws/event-probabilities.js';
import { readOpenPsa } from '../../formats/open-psa/read.js';
import { readBytes } from '../../notebook/files.js';
import { inform, print, printJson } from '../output.js';
import type { AnalyzeFlags } from './flags.js';

export async function analyze(files: string[], flags: AnalyzeFlags): Promise<void> {
  const { top, time = DEFAULT_TIME, commonCause, histograms, maxElements, maxGroupEvents, maxNodes } = flags;
  const contents = files.map((file) => ({ file, content: readBytes(file, flags.maxMegabytes) }));
  const { trees, warnings } = readOpenPsa(contents, {
    top,
    time,
    commonCause,
    histograms,
    maxElements,
    maxGroupEvents,
  });
  for (const warning of warnings) inform(`warning: ${warning}`);
  const results = trees.map((tree) => ({
    top: tree.top,
    probability: compile(tree, { maxNodes }).probability({ time }),
  }));
  if (flags.json) printJson({ results });
  else for (const { top, probability } of results) print(`${top}: ${probability}`);
}
