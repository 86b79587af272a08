// The standard functions and constants that a program may use. The bitwise operators and ** count as functions here.

export interface Builtin {
  /** How many arguments it takes. `Infinity` means one or more. */
  arity: number;
  /** JavaScript's own implementation. */
  run: (...args: number[]) => number | boolean;
}

const ONE_ARGUMENT = [
  ...(['abs', 'floor', 'ceil', 'round', 'trunc', 'sign', 'sqrt', 'cbrt', 'fround', 'clz32'] as const),
  ...(['exp', 'expm1', 'log', 'log1p', 'log2', 'log10'] as const),
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh'] as const),
];

function withArity(arity: number, functions: Record<string, Builtin['run']>): [string, Builtin][] {
  return Object.entries(functions).map(([name, run]) => [name, { arity, run }]);
}

/** By the name under which a program calls them. */
export const BUILTINS = new Map([
  ...withArity(1, Object.fromEntries(ONE_ARGUMENT.map((name) => [`Math.${name}`, Math[name]]))),
  ...withArity(1, {
    'Number.isInteger': Number.isInteger,
    'Number.isSafeInteger': Number.isSafeInteger,
    'Number.isFinite': Number.isFinite,
    'Number.isNaN': Number.isNaN,
    isFinite,
    isNaN,
    Number,
    '~': (a) => ~a,
  }),
  ...withArity(2, {
    'Math.pow': Math.pow,
    'Math.atan2': Math.atan2,
    'Math.imul': Math.imul,
    '**': (a, b) => a ** b,
    '&': (a, b) => a & b,
    '|': (a, b) => a | b,
    '^': (a, b) => a ^ b,
    '<<': (a, b) => a << b,
    '>>': (a, b) => a >> b,
    '>>>': (a, b) => a >>> b,
    // Only where the text is turned back into a number at once.
    '.toFixed': (a, digits) => Number(a.toFixed(digits)),
  }),
  ...withArity(Infinity, { 'Math.min': Math.min, 'Math.max': Math.max, 'Math.hypot': Math.hypot }),
]);

/** The value of a name such as `Math.PI` or `Number.EPSILON`, if it is a standard constant. */
export function standardConstant(owner: string | undefined, name: string): number | undefined {
  const constants: object = owner === 'Math' ? Math : owner === 'Number' ? Number : {};
  const value = /^[A-Z]/.test(name) ? Reflect.get(constants, name) : undefined;
  return typeof value === 'number' ? value : undefined;
}

/** The operators, typed for numbers but used on any value: JavaScript itself decides which operands it accepts. */
export const OPERATORS: Record<string, (a: number, b: number) => number | boolean> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '===': (a, b) => a === b,
  '!==': (a, b) => a !== b,
  '==': (a, b) => a == b,
  '!=': (a, b) => a != b,
};
