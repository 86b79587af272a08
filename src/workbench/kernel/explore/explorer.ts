// Makes an explorer of a callback: the program that the browser runs, checked against the callback itself.
import { isDeepStrictEqual } from 'node:util';
import { fingerprint } from '../../../figures/fingerprint.js';
import { FaultbookError } from '../../../papers/base/index.js';
import { allSettings, type Controls, type ExplorerState } from '../../cells/controls.js';
import { runCallback, warn, type Explorer, type Model, type Picture } from '../../cells/display.js';
import { firstView } from '../../cells/pins.js';
import { revive } from '../../cells/revive.js';
import { PAGE_FUNCTIONS } from '../packages.js';
import { ClosureSerializer, type KernelContext } from './serializer.js';
import { NotSerializableError, commaList, writeProgram } from './program.js';

/** A page has to hold the program, and a browser has to parse it. */
const MAX_MEGABYTES = 100;

/**
 * The explorer, and its pictures at the first settings. A callback that a page can run, but that cannot be copied to the
 * browser, gives the pictures alone and a warning.
 */
export function makeExplorer(
  controls: Controls,
  model: Model,
  context: KernelContext,
  mute: (muted: boolean) => void,
  start?: ExplorerState,
): { figures: Picture[]; explorer?: Explorer } {
  const compute = (one: Model): Picture[] => runCallback(one, allSettings(controls, start?.settings)).pictures;
  // A model of a package is best made again in the browser. Failing that, its inner functions are copied.
  const first = write(model, context, false);
  const { figures, pictures, view } = firstView(controls, model, start);
  const works = (attempt: Written | NotSerializableError): attempt is Written => {
    if (attempt instanceof NotSerializableError) return false;
    // What the callback prints has been printed once already.
    mute(true);
    try {
      const copy = revive(attempt.program, (name) => context.packages.inBrowser(name)) as Model & {
        remade: unknown;
      };
      if (fingerprint(copy.remade) !== attempt.remade) return false;
      // A callback that draws random numbers, or counts its calls, does not even agree with itself.
      return isDeepStrictEqual(compute(copy), pictures) || !isDeepStrictEqual(compute(model), pictures);
    } catch {
      return false;
    } finally {
      mute(false);
    }
  };
  const chosen = works(first) ? first : [write(model, context, true)].find(works);
  if (!chosen) {
    const message = `The callback of explore ${obstacle(first)}`;
    const needsNode = first instanceof NotSerializableError ? first.needsNode : undefined;
    if (needsNode && !PAGE_FUNCTIONS.includes(needsNode)) throw new FaultbookError(message, { code: 'unsupported' });
    warn(`${message} Until then it shows a still picture, and has controls only after a run in a page.`);
    return { figures };
  }
  if (chosen.program.length > MAX_MEGABYTES * 1e6) {
    const message = `The callback of explore uses over ${MAX_MEGABYTES} MB of data, which is too much for a page.`;
    throw new FaultbookError(`${message} Summarise the data first, and use the summary.`, { code: 'limit' });
  }
  return { figures, explorer: { ...view, program: chosen.program, packages: chosen.packages } };
}

interface Written extends Pick<Explorer, 'program' | 'packages'> {
  /** The fingerprint of the values that the program makes again. */
  remade: number;
}

function write(
  { callback, data, fixed }: Model,
  context: KernelContext,
  copyPackages: boolean,
): Written | NotSerializableError {
  const serializer = new ClosureSerializer(context, { copyPackages });
  try {
    const model = [
      'callback:',
      serializer.serialize(callback),
      ',data:',
      serializer.serialize(data, 'its third argument'),
    ];
    const remade = commaList(serializer.remade.map((value) => serializer.serialize(value)));
    const program = writeProgram(['{', model, ',fixed:', serializer.serialize(fixed), ',remade:[', remade, ']}']);
    return { program, packages: [...serializer.packages], remade: fingerprint(serializer.remade) };
  } catch (error) {
    if (error instanceof NotSerializableError) return error;
    throw error;
  }
}

/** Why the callback cannot go to the browser, and what to do about it. */
function obstacle(attempt: Written | NotSerializableError): string {
  if (!(attempt instanceof NotSerializableError)) {
    return (
      'would give another picture in the browser than it does here. It uses an object that had to be made again ' +
      'there, and that was changed after it was made or reads a file. Make that object in one statement, from plain data.'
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
    const cannot = PAGE_FUNCTIONS.includes(needsNode) ? 'cannot be copied to the browser' : 'cannot run in a browser';
    return `uses ${chain}, which ${cannot}. Use it before explore, and let the callback use the result.`;
  }
  return (
    `${names.length > 0 ? `uses ${names.join(', which uses ')}, which ` : ''}cannot be copied to the browser. ` +
    'Make it in a top-level const of its own, without await, or inside the callback.'
  );
}
