// Makes an explorer of a callback: the program that the browser runs, checked against the callback itself.
import { isDeepStrictEqual } from 'node:util';
import { FaultbookError } from '../../../papers/base/index.js';
import { defaultSettings, type Control } from '../../cells/controls.js';
import { computePictures, type Explorer, type Model, type Picture } from '../../cells/display.js';
import { fingerprint } from '../../cells/fingerprint.js';
import { revive } from '../../cells/revive.js';
import { Carrier, type Surroundings } from './carry.js';
import { Stranded, commaList, writeProgram } from './program.js';

/** A page has to hold the program, and a browser has to parse it. */
const MAX_MEGABYTES = 100;

/** The explorer, and its pictures at the first settings. */
export function makeExplorer(
  controls: Record<string, Control>,
  model: Model,
  surroundings: Surroundings,
  mute: (muted: boolean) => void,
): { figures: Picture[]; explorer: Explorer } {
  const compute = (one: Model): Picture[] => computePictures(one, defaultSettings(controls));
  // A model of a package is best made again in the browser. Failing that, its inner functions are copied.
  const first = write(model, surroundings, false);
  const figures = compute(model);
  const works = (attempt: Written | Stranded): attempt is Written => {
    if (attempt instanceof Stranded) return false;
    // What the callback prints has been printed once already.
    mute(true);
    try {
      const copy = revive(attempt.program, (name) => surroundings.packages.inBrowser(name)) as Model & {
        remade: unknown;
      };
      if (fingerprint(copy.remade) !== attempt.remade) return false;
      // A callback that draws random numbers, or counts its calls, does not even agree with itself.
      return isDeepStrictEqual(compute(copy), figures) || !isDeepStrictEqual(compute(model), figures);
    } catch {
      return false;
    } finally {
      mute(false);
    }
  };
  const chosen = works(first) ? first : [write(model, surroundings, true)].find(works);
  if (!chosen) throw refusal(first);
  if (chosen.program.length > MAX_MEGABYTES * 1e6) {
    const message = `The callback of explore uses over ${MAX_MEGABYTES} MB of data, which is too much for a page.`;
    throw new FaultbookError(`${message} Summarise the data first, and use the summary.`, { code: 'limit' });
  }
  return { figures, explorer: { controls, program: chosen.program, packages: chosen.packages } };
}

interface Written extends Omit<Explorer, 'controls'> {
  /** The fingerprint of the values that the program makes again. */
  remade: number;
}

function write(
  { callback, data, fixed }: Model,
  surroundings: Surroundings,
  copyPackages: boolean,
): Written | Stranded {
  const carrier = new Carrier(surroundings, { copyPackages });
  try {
    const model = ['callback:', carrier.carry(callback), ',data:', carrier.carry(data, 'its third argument')];
    const remade = commaList(carrier.remade.map((value) => carrier.carry(value)));
    const program = writeProgram(['{', model, ',fixed:', carrier.carry(fixed), ',remade:[', remade, ']}']);
    return { program, packages: [...carrier.packages], remade: fingerprint(carrier.remade) };
  } catch (error) {
    if (error instanceof Stranded) return error;
    throw error;
  }
}

function refusal(attempt: Written | Stranded): FaultbookError {
  const refuse = (text: string): FaultbookError =>
    new FaultbookError(`The callback of explore ${text}`, { code: 'unsupported' });
  if (!(attempt instanceof Stranded)) {
    return refuse(
      'would give another picture in the browser than it does here. It uses an object that had to be made again ' +
        'there, and that was changed after it was made or reads a file. Make that object in one statement, from plain data.',
    );
  }
  const { path, needsNode } = attempt;
  const names = path.reduce<string[]>(
    (chain, step) =>
      /^[.[]/.test(step) && chain.length > 0 ? [...chain.slice(0, -1), chain.at(-1) + step] : [...chain, step],
    [],
  );
  if (needsNode) {
    // The last name is only the reader's word for the same thing, unless that is a global such as `process`.
    const chain = [...names.slice(0, attempt.global ? undefined : -1), needsNode].join(', which uses ');
    return refuse(
      `uses ${chain}, which cannot run in a browser. Use it before explore, and let the callback use the result.`,
    );
  }
  return refuse(
    `${names.length > 0 ? `uses ${names.join(', which uses ')}, which ` : ''}cannot be copied to the browser. ` +
      'Make it in a top-level const of its own, without await, or inside the callback.',
  );
}
