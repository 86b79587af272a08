// The compressed scripts that pages and live outputs carry. scripts/build.js makes them, and page/view/packs.ts unpacks them.
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { needsFullPlotly } from '../../../figures/plotly/trace-types.js';
import { packagePath, requirePackage } from '../../package.js';
import type { Shown } from './shown.js';

/** Tells this build of faultbook from others. scripts/build.js supplies it. */
declare const FAULTBOOK_BUILD: string;

export const buildId = (): string => FAULTBOOK_BUILD;

const known = new Map<string, string>();

export function pack(text: string | Uint8Array): string {
  return gzipSync(text).toString('base64');
}

/** One of the browser's scripts, as gzip in base64. */
export function packed(name: string): string {
  if (!known.has(name)) {
    // Few pages need the full bundle, so it is not compressed in advance.
    const text =
      name === 'plotly-full'
        ? pack(fs.readFileSync(requirePackage.resolve('plotly.js-dist')))
        : fs.readFileSync(packagePath('dist', 'browser', `${name}.js.gz`), 'base64');
    known.set(name, text);
  }
  return known.get(name)!;
}

/** The bundle of Plotly that these outputs need, if any. An explorer may turn to a 3D plot at other settings. */
export function plotlyPackFor(all: Shown[]): string[] {
  const plots = all.flatMap(({ figures }) => figures.filter((figure) => figure.kind === 'plot'));
  const programs = all.map(({ explorer }) => explorer?.program ?? '');
  if (plots.some(needsFullPlotly) || programs.some((program) => /['"](surface|\w+3d|scatter\w*gl)['"]/.test(program)))
    return ['plotly-full'];
  return plots.length > 0 || programs.some(Boolean) ? ['plotly'] : [];
}
