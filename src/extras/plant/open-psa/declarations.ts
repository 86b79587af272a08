// What the files of a model define, and which definition a reference means.
import { quote, reachable, type Place, type Wording } from '../../../papers/base/index.js';
import type { FaultTree } from '../../../papers/cut-sets/model.js';
import { fail } from '../../../text/places.js';
import type { Definitions } from '../../../trees/laws/common-cause.js';
import { NAME_ATTRIBUTE, ROOT_TAGS, unexpected } from './vocabulary.js';
import { exactly, required, type Element } from './xml.js';

/** The set of names that each kind of definition belongs to. */
const NAMES = {
  gate: 'events',
  'basic-event': 'events',
  'house-event': 'events',
  parameter: 'parameters',
  'CCF-group': 'groups',
  'event-tree': 'eventTrees',
  rule: 'rules',
  'initiating-event': 'initiatingEvents',
  'initiating-event-group': 'initiatingEvents',
} as const;

/** The last three are defined inside an event tree. */
export type Kind = keyof typeof NAMES | 'functional-event' | 'sequence' | 'branch';

export interface Declaration {
  kind: Kind;
  /** Its name in the tree: as declared if it is public, and its full path if it is private. */
  name: string;
  element: Element;
  /** The path of the fault tree and components around it, each with a dot after it. */
  scope: string;
  /** The children besides the label and attributes. */
  body: Element[];
  label?: string;
  /** Its own attributes over those of its containers. */
  attributes: ReadonlyMap<string, string>;
  /** For a common-cause group. */
  members?: Declaration[];
  isMember?: boolean;
  /** For a basic event that the files use and never define. Its `element` is the first reference to it. */
  isImplicit?: boolean;
  isUsed?: boolean;
}

interface Container {
  scope: string;
  isPrivate: boolean;
  attributes: ReadonlyMap<string, string>;
}

const KINDS = new Map((Object.keys(NAMES) as (keyof typeof NAMES)[]).map((kind) => [`define-${kind}`, kind]));
const OUTERMOST: Container = { scope: '', isPrivate: false, attributes: new Map() };
const CONTAINERS = ['model-data', 'define-fault-tree', 'define-component'];

/** One set of names. Gates and events share one; parameters have their own. */
export class Names {
  /** By their names in the tree. */
  readonly all = new Map<string, Declaration>();
  private readonly byPath = new Map<string, Declaration>();
  private readonly byPublicName = new Map<string, Declaration>();
  private readonly declaredNames = new Set<string>();

  add(declaration: Declaration, declared: string, isPrivate: boolean): void {
    const path = declaration.scope + declared;
    const first =
      this.all.get(declaration.name) ??
      this.byPath.get(path) ??
      (isPrivate ? undefined : this.byPublicName.get(declared));
    if (first) {
      const { file, line } = first.element;
      const other = `${file === undefined ? '' : `${file}, `}line ${line}`;
      const member = first.isMember || declaration.isMember ? ' A common-cause group defines its members.' : '';
      fail(
        declaration.element,
        `${quote(declared)} is defined twice: here and at ${other}.${member} Remove or rename one.`,
      );
    }
    this.all.set(declaration.name, declaration);
    this.byPath.set(path, declaration);
    this.declaredNames.add(declared);
    if (!isPrivate) this.byPublicName.set(declared, declaration);
  }

  /** Whether no definition has this name, not even a private one. A name with a dot is a path, and is never new. */
  isNew(name: string): boolean {
    return !name.includes('.') && !this.declaredNames.has(name) && !this.all.has(name);
  }

  /** A name means a definition of the same container, else a public one or a full path, else one of an outer container. */
  resolve(reference: Element, scope: string): Declaration {
    const name = required(reference, 'name');
    exactly(0, reference);
    let found = this.byPath.get(scope + name) ?? this.byPublicName.get(name) ?? this.byPath.get(name);
    for (let end = scope.length - 1; !found && end > 0; end = scope.lastIndexOf('.', end - 1)) {
      found = this.byPath.get(scope.slice(0, end + 1) + name);
    }
    if (!found) {
      const hidden = [...this.byPath.keys()].find((path) => path.endsWith(`.${name}`));
      const advice = hidden
        ? `It is private where it is defined: call it ${hidden}.`
        : 'Define it, or give the file that does together with this one.';
      fail(reference, `The ${reference.tag.replace('-', ' ')} ${quote(name)} is not defined. ${advice}`);
    }
    found.isUsed = true;
    return found;
  }
}

export type Declarations = Record<(typeof NAMES)[keyof typeof NAMES], Names>;

export function collectDeclarations(roots: Element[]): Declarations {
  const declarations = Object.fromEntries(Object.values(NAMES).map((set) => [set, new Names()])) as Declarations;
  const waiting: [Element, Container][] = [];
  const enter = (element: Element, outer: Container): void => {
    const { body, attributes } = splitChildren(element, outer);
    const scope = element.tag.startsWith('define-') ? `${outer.scope}${required(element, 'name')}.` : outer.scope;
    const container = { scope, isPrivate: isPrivate(element, outer), attributes };
    for (const child of body.toReversed()) waiting.push([child, container]);
  };
  for (const root of roots) {
    if (!ROOT_TAGS.includes(root.tag)) unexpected(root, 'an Open-PSA model, which starts with <opsa-mef>');
    enter(root, OUTERMOST);
    while (waiting.length > 0) {
      const [element, container] = waiting.pop()!;
      const kind = KINDS.get(element.tag);
      if (kind && container.scope !== '' && !['events', 'parameters', 'groups'].includes(NAMES[kind])) {
        fail(element, `<${element.tag}> cannot stand in a fault tree. Move it out, to stand in <opsa-mef>.`);
      }
      if (kind === 'CCF-group') declareGroup(declarations, element, container);
      else if (kind) declare(declarations[NAMES[kind]], kind, element, container);
      else if (CONTAINERS.includes(element.tag)) enter(element, container);
      else unexpected(element, 'a definition, such as <define-gate>');
    }
  }
  return declarations;
}

export function declare(
  names: Names,
  kind: Kind,
  element: Element,
  container = OUTERMOST,
  isMember = false,
): Declaration {
  const declared = required(element, 'name');
  const { body, label, attributes, original } = splitChildren(element, container);
  const hidden = isPrivate(element, container);
  const name = original ?? (hidden ? container.scope + declared : declared);
  const declaration = { kind, name, element, scope: container.scope, body, label, attributes, isMember, isUsed: false };
  names.add(declaration, declared, hidden);
  return declaration;
}

/** A group also defines its members. */
function declareGroup({ groups, events }: Declarations, element: Element, container: Container): void {
  const group = declare(groups, 'CCF-group', element, container);
  const inside = { ...container, isPrivate: isPrivate(element, container) };
  group.members = group.body
    .filter(({ tag }) => tag === 'members')
    .flatMap(({ children }) => children)
    .map((member) => {
      if (member.tag !== 'basic-event') unexpected(member, 'a <basic-event> as a member');
      exactly(0, member);
      return declare(events, 'basic-event', member, inside, true);
    });
}

function isPrivate(element: Element, container: Container): boolean {
  const role = element.attributes.role?.trim();
  if (role === undefined) return container.isPrivate;
  if (role !== 'private' && role !== 'public')
    fail(element, `The role must be private or public, but it is ${quote(role)}.`);
  return role === 'private';
}

function splitChildren(
  element: Element,
  container: Container,
): Pick<Declaration, 'body' | 'label' | 'attributes'> & { original?: string } {
  const body: Element[] = [];
  let { attributes } = container;
  let label: string | undefined;
  let original: string | undefined;
  for (const child of element.children) {
    if (child.tag === 'label') {
      exactly(0, child);
      label = child.text.replace(/[ \t\r\n]+/g, ' ').trim() || undefined;
    } else if (child.tag === 'attributes') {
      const own = new Map(child.children.map(readAttribute));
      original = own.get(NAME_ATTRIBUTE);
      attributes = new Map([...attributes, ...own]);
    } else body.push(child);
  }
  return { body, label, attributes, original };
}

function readAttribute(element: Element): [string, string] {
  if (element.tag !== 'attribute') unexpected(element, 'an <attribute>');
  return [required(element, 'name'), element.attributes.value ?? ''];
}

/** A model while it is read: what the files declare, and what has been made of that so far. */
export interface Reading {
  declarations: Declarations;
  definitions: Definitions;
  /** The factor that converts the unit of a reference to a parameter, or to the mission time. */
  conversions: ReadonlyMap<Element, number>;
  histograms?: 'scram' | 'specification';
  warn(place: Place, message: Wording): void;
}

export function isDefined({ definitions }: Reading, name: string): boolean {
  return definitions.gates.has(name) || definitions.events.has(name);
}

/** The gates and events at and beneath the named ones, and all parameters. */
export function definitionsBeneath(tops: string[], { gates, events, parameters }: Definitions): Omit<FaultTree, 'top'> {
  const reached = reachable(tops, (name) => gates.get(name)?.inputs ?? []);
  const those = <T>(all: Map<string, T>): Record<string, T> => {
    // Without a prototype meanwhile, "__proto__" is a name like any other. This is also quicker than fromEntries.
    const record = Object.create(null);
    for (const name of reached) if (all.has(name)) record[name] = all.get(name);
    return Object.setPrototypeOf(record, Object.prototype);
  };
  return {
    gates: those(gates),
    events: those(events),
    ...(parameters.size > 0 && { parameters: Object.fromEntries(parameters) }),
  };
}
