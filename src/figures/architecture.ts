// An architecture as a grid, with a column for each host and a row for each variant (Laprie et al., Figures 2 to 4).
import { checkChoice, checkInteger, checkKeys, checkList, refuse } from '../papers/base/index.js';
import { faultOutcome, runVariants, type ArchitectureLayout, type InjectedFaults } from '../papers/laprie/layout.js';
import { escapeXml } from '../text/write.js';
import type { Drawing } from './figure.js';
import { INK } from './plot-style.js';
import { textWidth } from './text.js';
import { openSvg, px } from './tree/lettering.js';

/** A software error-confinement area (SECA): the copies of variants that are given up together after an error. */
export interface SoftwareArea {
  /** The variants in the area. */
  variants: readonly number[];
  /** The hosts whose copies of those variants are in the area. The default is all hosts. */
  hosts?: readonly number[];
}

/** The options of `drawArchitecture`. Hosts and variants are numbered from 1. */
export interface ArchitectureDrawingOptions {
  /** Faults in one execution. With them, each variant shows its result and the decider its outcome. None by default. */
  faults?: InjectedFaults;
  /**
   * The hardware error-confinement areas (HECAs), each a list of hosts that are switched off together. By default a
   * compared pair is one area, unless an earlier pair has one of its hosts, and every other host is an area of its own.
   */
  hardwareAreas?: readonly (readonly number[])[];
  /** The software error-confinement areas (SECAs). By default each variant, with all its copies, is one area. */
  softwareAreas?: readonly SoftwareArea[];
  /** For each host, the variants that it holds but does not run. None by default. */
  idle?: readonly (readonly number[])[];
  /** A caption to show beneath the drawing. */
  caption?: string;
}

/** A variant on a host. An idle one has no result. */
type Copy = { host: number; variant: number; result?: string };

/** A rectangle by its edges, in pixels. */
type Box = { left: number; top: number; right: number; bottom: number };

/** In pixels: the type, a line of it, the step from host to host, the width of a box, and the gap between rows. */
const [FONT_SIZE, LINE, COLUMN, BOX, GAP] = [13, 15, 96, 62, 18];
const WIRE = '#52606d';
const STYLES = {
  sound: `fill="#fff" stroke="${INK}"`,
  faulty: `fill="#fbdcc8" stroke="${INK}" stroke-width="2.4"`,
  idle: `fill="#fff" stroke="${WIRE}" stroke-dasharray="2 3"`,
  hardware: `fill="#eceff2" stroke="${WIRE}"`,
  software: 'fill="#56b4e9" fill-opacity="0.25" stroke="#0072b2" stroke-width="1.3" stroke-dasharray="6 3"',
};
const OUTCOMES = {
  tolerated: { words: 'Tolerated: a correct result is delivered', fill: '#d3efe3' },
  detected: { words: 'Detected: no result is delivered', fill: '#fdf3c4' },
  undetected: { words: 'Undetected: a wrong result is delivered', fill: '#fbdcc8' },
};
const KEYS = ['faults', 'hardwareAreas', 'softwareAreas', 'idle', 'caption'] as const;

/**
 * Draws an architecture with its error-confinement areas, and what it does with some given faults. Each host is a column
 * and each variant a row. Wrong results with the same letter are identical.
 *
 * @param layout Which variants run on which hosts, and how a result is chosen.
 * @param options The faults to show, the error-confinement areas and the idle variants.
 * @example
 * const layout = { hosts: [[1], [2], [3]], decider: 'vote' } as const;
 * const drawing = drawArchitecture(layout, { faults: { related: [1, 2] } });
 * drawing.rows.map((row) => row.result); // → ['wrong A', 'wrong A', 'correct']
 */
export function drawArchitecture(layout: ArchitectureLayout, options: ArchitectureDrawingOptions = {}): Drawing {
  const { faults, caption, idle } = checkKeys('the options of drawArchitecture', options, KEYS);
  const runs = letterWrongResults(runVariants(layout, faults === undefined ? {} : faults));
  const copies = [...runs, ...idleCopies(layout, idle)];
  const variants = [...new Set(copies.map(({ variant }) => variant))].sort((a, b) => a - b);
  const hardwareAreas = checkHardwareAreas(layout, options.hardwareAreas);
  const softwareAreas = options.softwareAreas ?? variants.map((variant) => ({ variants: [variant] }));
  // The hosts of an area stand side by side.
  const hosts = [...new Set([...hardwareAreas.flat(), ...layout.hosts.map((_, i) => i + 1)])];

  const decider = describeDecider(layout);
  const span = Math.max(hosts.length * COLUMN, textWidth(decider, FONT_SIZE) + 24);
  const width = Math.ceil(Math.max(span + 16, 340));
  const boxHeight = faults ? 2 * LINE + 6 : LINE + 8;
  const centre = (host: number): number => width / 2 + (hosts.indexOf(host) - (hosts.length - 1) / 2) * COLUMN;
  const rowTop = (row: number): number => 58 + row * (boxHeight + GAP);
  const boxAt = (host: number, row: number): Box => around(centre(host), rowTop(row), BOX, boxHeight);
  const boxOf = ({ host, variant }: Copy): Box => boxAt(host, variants.indexOf(variant));
  const hostBox = (host: number): Box => boxAt(host, variants.length);
  const inputBox = around(width / 2, 6, span, 22);
  const deciderBox = around(width / 2, hostBox(1).bottom + 26, span, 24);
  const outputBox = around(width / 2, deciderBox.bottom + 16, 270, 24);
  const legend = [
    { name: 'Hardware area (HECA)', style: STYLES.hardware, count: hardwareAreas.length },
    {
      name: 'Software area (SECA)',
      style: STYLES.software,
      count: checkList('softwareAreas', softwareAreas, 0).length,
    },
  ].filter(({ count }) => count > 0);
  const height = outputBox.bottom + (legend.length > 0 ? 30 : 6);
  const outcome = faults && OUTCOMES[faultOutcome(layout, faults)];

  const svg = [
    ...openSvg(
      width,
      height,
      'An architecture of hosts and variants',
      `font-size="${FONT_SIZE}" text-anchor="middle" fill="${INK}"`,
    ),
    ...hardwareAreas.map((area) =>
      rectangle(enclose([...area.map(hostBox), boxAt(area[0], 0)], 12), STYLES.hardware, 8),
    ),
    ...softwareAreas.map((area) => {
      const isOneVariant = area?.variants?.length === 1;
      return rectangle(softwareAreaBox(area, copies, boxOf, isOneVariant ? 4 : 8), STYLES.software, 6);
    }),
    ...hosts.map((host) => arrow(centre(host), inputBox.bottom, deciderBox.top)),
    labelled(inputBox, STYLES.sound, ['Input']),
    ...copies.map((copy) => {
      const style = copy.result === undefined ? 'idle' : copy.result === 'correct' ? 'sound' : 'faulty';
      const lines = faults
        ? [`V${copy.variant}`, copy.result ?? 'idle']
        : [`V${copy.variant}${copy.result ? '' : ' idle'}`];
      return labelled(boxOf(copy), STYLES[style], lines, 10);
    }),
    ...hosts.map((host) =>
      faults?.hardware?.includes(host)
        ? labelled(hostBox(host), STYLES.faulty, [`H${host}`, 'failed'])
        : labelled(hostBox(host), STYLES.sound, [`H${host}`]),
    ),
    labelled(deciderBox, STYLES.sound, [decider]),
    arrow(width / 2, deciderBox.bottom, outputBox.top),
    outcome
      ? labelled(outputBox, `fill="${outcome.fill}" stroke="${INK}"`, [outcome.words], 12)
      : labelled(outputBox, 'fill="none"', ['A result, or a signal of failure']),
    ...legend.map(({ name, style }, i) => {
      const x = width / 2 + (i - legend.length / 2) * 162;
      return (
        rectangle(around(x + 14, height - 19, 20, 13), style, 3) +
        `<text x="${px(x + 29)}" y="${height - 8}" text-anchor="start" font-size="12">${name}</text>`
      );
    }),
    '</svg>',
  ].join('\n');
  const rows = copies.map(({ host, variant, result = 'idle' }) => ({ host, variant, result }));
  return { kind: 'drawing', svg, rows, ...(caption !== undefined && { caption }) };
}

/** Names the different wrong results A, B, … Z, and any further ones by number. */
function letterWrongResults(runs: Required<Copy>[]): Copy[] {
  const wrong = [...new Set(runs.map(({ result }) => result))].filter((result) => result !== 'correct');
  return runs.map((run) => {
    const i = wrong.indexOf(run.result);
    return i < 0 ? run : { ...run, result: `wrong ${i < 26 ? String.fromCharCode(65 + i) : i + 1}` };
  });
}

function idleCopies({ hosts }: ArchitectureLayout, idle: ArchitectureDrawingOptions['idle']): Copy[] {
  if (idle === undefined) return [];
  if (checkList('idle', idle).length !== hosts.length) refuse('idle', idle, `${hosts.length} lists, one for each host`);
  return idle.flatMap((variants, i) =>
    checkList(`The idle variants of host ${i + 1}`, variants, 0).map((variant) => {
      checkInteger('An idle variant', variant, 1);
      if (hosts[i].includes(variant)) refuse(`An idle variant of host ${i + 1}`, variant, 'one that it does not run');
      return { host: i + 1, variant };
    }),
  );
}

function checkHardwareAreas(
  { hosts, pairs = [] }: ArchitectureLayout,
  areas: ArchitectureDrawingOptions['hardwareAreas'],
): readonly (readonly number[])[] {
  if (areas === undefined) {
    const chosen: (readonly number[])[] = [];
    for (const area of [...pairs, ...hosts.map((_, i) => [i + 1])]) {
      if (!chosen.flat().some((host) => area.includes(host))) chosen.push(area);
    }
    return chosen.sort((a, b) => a[0] - b[0]);
  }
  const members = checkList('hardwareAreas', areas, 0).flatMap((area) => checkList('A hardware area', area));
  members.forEach((host) => checkInteger('A host in hardwareAreas', host, 1, hosts.length));
  if (new Set(members).size < members.length) refuse('hardwareAreas', areas, 'lists that share no host');
  return areas;
}

/** The rectangle around an area's copies. It must hold no other copy, or the picture would mislead. */
function softwareAreaBox(area: SoftwareArea, copies: Copy[], boxOf: (copy: Copy) => Box, margin: number): Box {
  const allHosts = [...new Set(copies.map(({ host }) => host))];
  const allVariants = [...new Set(copies.map(({ variant }) => variant))];
  const { variants, hosts = allHosts } = checkKeys('a software area', area, ['variants', 'hosts']);
  for (const variant of checkList('variants', variants)) checkChoice('A variant in an area', variant, allVariants);
  for (const host of checkList('hosts', hosts)) checkChoice('A host in an area', host, allHosts);
  const members = copies.filter(({ host, variant }) => variants.includes(variant) && hosts.includes(host));
  if (members.length === 0) refuse('The hosts of a software area', hosts, 'hosts that hold one of its variants');
  const box = enclose(members.map(boxOf), margin);
  const covered = copies
    .map(boxOf)
    .filter(({ left, top }) => left > box.left && left < box.right && top > box.top && top < box.bottom);
  if (covered.length > members.length) {
    refuse(
      'The variants of a software area',
      variants,
      'neighbours in the drawing, with no other variant between them',
    );
  }
  return box;
}

function describeDecider({ decider, pairs = [] }: ArchitectureLayout): string {
  if (decider !== 'comparison') return decider === 'vote' ? 'Vote' : 'Acceptance test';
  return `Compare ${pairs.map(([a, b]) => `H${a} with H${b}`).join(', else ')}`;
}

function around(centre: number, top: number, width: number, height: number): Box {
  return { left: centre - width / 2, top, right: centre + width / 2, bottom: top + height };
}

function enclose(boxes: Box[], margin: number): Box {
  return {
    left: Math.min(...boxes.map(({ left }) => left)) - margin,
    top: Math.min(...boxes.map(({ top }) => top)) - margin,
    right: Math.max(...boxes.map(({ right }) => right)) + margin,
    bottom: Math.max(...boxes.map(({ bottom }) => bottom)) + margin,
  };
}

function rectangle({ left, top, right, bottom }: Box, style: string, corner: number): string {
  return `<rect x="${px(left)}" y="${px(top)}" width="${px(right - left)}" height="${px(bottom - top)}" rx="${corner}" ${style}/>`;
}

function labelled(box: Box, style: string, lines: string[], corner = 0): string {
  const first = (box.top + box.bottom - (lines.length - 1) * LINE) / 2 + 0.35 * FONT_SIZE;
  const x = px((box.left + box.right) / 2);
  const text = lines.map((line, i) => `<text x="${x}" y="${px(first + i * LINE)}">${escapeXml(line)}</text>`);
  return rectangle(box, style, corner) + text.join('');
}

/** An arrow straight down. */
function arrow(x: number, from: number, to: number): string {
  return (
    `<path d="M${px(x)} ${from}V${to - 7}" stroke="${WIRE}" stroke-width="1.2"/>` +
    `<path d="M${px(x)} ${to}l-3.5 -8h7Z" fill="${WIRE}"/>`
  );
}
