// Records on terms. A record is never changed and never reaches the solver: reading a field gives that field's term.
import { listed } from '../../../papers/base/index.js';
import { UNDEFINED, type Term } from '../logic/terms.js';
import { unsupported } from '../source/names.js';
import type { Site } from '../source/program.js';
import type { Path } from './path.js';
import { errorValue, hasType, listLeaves, mapBranches } from './types.js';

/** A record with the fields that `base` has in every branch, and then its own. */
export function buildRecord(path: Path, base: Term | undefined, own: [string, Term][], site: Site): Term {
  if (!path.alive) return UNDEFINED;
  const lists = (base ? listLeaves(base) : []).map(
    ({ fields }) => fields ?? unsupported(site, 'Only a record can be spread.'),
  );
  const inherited = lists[0]?.filter((name) => lists.every((list) => list.includes(name))) ?? [];
  const all = new Map([...inherited.map((name): [string, Term] => [name, readField(path, base!, name, site)]), ...own]);
  return path.terms.make('record', [...all.values()], ['record'], { fields: [...all.keys()] });
}

/**
 * JavaScript gives undefined for a field that is not there. Here that is refused, because a misspelt field would make a
 * hazard look impossible, and because an input may have fields that its type does not list.
 */
export function readField(path: Path, record: Term, name: string, site: Site): Term {
  const { terms } = path;
  path.leave(
    'throw',
    { ...site, text: `${site.text} reads a field of undefined` },
    errorValue(terms, 'TypeError'),
    hasType(terms, record, 'undefined'),
  );
  if (!path.alive) return UNDEFINED;
  const select = ({ fields, args, types }: Term): Term => {
    if (types[0] === 'undefined') return UNDEFINED;
    if (!fields) return unsupported(site, 'Only the fields of a record can be read.');
    const advice = `The record has no field ${name}, or its type is optional or not modelled. Its fields are: ${listed(fields) || 'none'}.`;
    return args[fields.indexOf(name)] ?? unsupported(site, advice);
  };
  return mapBranches(terms, record, select, (owner) => `${owner}.${name}`);
}
