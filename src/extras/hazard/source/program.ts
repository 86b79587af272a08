// The part of JavaScript that is modelled, as a syntax tree in which every name is resolved to its declaration.
// Both the analysis and the replay work on this.
import type { Place } from '../../../papers/base/index.js';

/** The type of one input of the analysed function. */
export type InputType = 'number' | 'bigint' | 'boolean';

/** A piece of source: where it is, and its text on one line. In a hazard or an assumption, `file` says which. */
export interface Site extends Place {
  text: string;
}

/** One declaration. Two variables of the same name are two objects. */
export interface Variable {
  name: string;
}

export type Primitive = number | bigint | boolean | undefined;
export type Arithmetic = '+' | '-' | '*' | '/' | '%';
export type Comparison = '<' | '<=' | '>' | '>=' | '===' | '!==' | '==' | '!=';

export type Expression = Site &
  (
    | { kind: 'literal'; value: Primitive }
    | { kind: 'read'; variable: Variable }
    | { kind: 'assign'; variable: Variable; value: Expression }
    | { kind: 'update'; variable: Variable; operator: '+' | '-'; prefix: boolean }
    | { kind: 'unary'; operator: '-' | '+' | '!'; operand: Expression }
    | { kind: 'arithmetic'; operator: Arithmetic; left: Expression; right: Expression }
    | { kind: 'comparison'; operator: Comparison; left: Expression; right: Expression }
    | { kind: 'logical'; operator: '&&' | '||'; left: Expression; right: Expression }
    | { kind: 'conditional'; test: Expression; yes: Expression; no: Expression }
    | { kind: 'sequence'; parts: Expression[] }
    // A new record: the fields of `base`, if there is one, and then its own. A record is never changed.
    | { kind: 'record'; base?: Expression; fields: [string, Expression][] }
    | { kind: 'field'; record: Expression; name: string }
    // Whether `typeof` gives this type.
    | { kind: 'typeof'; operand: Expression; type: string }
    | { kind: 'builtin'; name: string; args: Expression[] }
    // A call of code that is not in the file, or not modelled. No run is followed past it.
    | { kind: 'external' }
    | { kind: 'call'; callee: Routine; args: Expression[] }
    // A new error, or a thrown string, whose class is "String". The parts of the message run only for their effects.
    | { kind: 'error'; errorClass: string; parts: Expression[] }
    | { kind: 'instanceof'; operand: Expression; errorClass: string }
  );

export interface Clause extends Site {
  /** Missing in the default clause. */
  test?: Expression;
  body: Statement[];
}

export type Statement = Site &
  (
    | { kind: 'evaluate'; expression: Expression }
    | { kind: 'if'; test: Expression; yes: Statement[]; no: Statement[] }
    | { kind: 'switch'; value: Expression; clauses: Clause[] }
    | { kind: 'loop'; test?: Expression; testFirst: boolean; body: Statement[]; update?: Expression }
    | { kind: 'break' | 'continue' }
    | { kind: 'return' | 'throw'; value?: Expression }
    | {
        kind: 'try';
        body: Statement[];
        handler?: Site & { variable?: Variable; body: Statement[] };
        finalizer: Statement[];
      }
  );

/** The member of a union that has this `kind`. */
export type Of<Union, Kind> = Union & { kind: Kind };

/** A function. It can read and change nothing but its own variables. */
export interface Routine {
  name: string;
  parameters: { variable: Variable; defaultValue?: Expression }[];
  body: Statement[];
  /** Its closing brace. */
  end: Site;
}

/** A parameter of the analysed function, or a field of one. A field has a name such as `tank.level`. */
export interface Input extends Variable {
  type: InputType;
  /** Nothing in the source gives the type. */
  presumed?: boolean;
  /** For an enum or a union of numbers: all the values that the type allows. */
  values?: number[];
}

/** A function with the hazard and the assumptions, which see the inputs through variables of their own. */
export interface Question {
  routine: Routine;
  inputs: Input[];
  /** The arguments of the function, built from the inputs. */
  args: Expression[];
  assumptions: Expression[];
  hazard: Expression;
  result: Variable;
  /** Present only if the hazard uses `threw`. */
  threw?: Variable;
}

export function isInstance(errorClass: string, of: string): boolean {
  return errorClass === of || (of === 'Error' && errorClass !== 'String');
}

/** "line 12", or "the hazard". */
export function placeName({ file, line }: Place): string {
  return line === undefined ? `${file}` : `line ${line}`;
}
