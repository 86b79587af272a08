// The names that compiled code adds to the reader's own. They share one prefix, which keeps the two apart.

export const PREFIX = '$faultbook_';

/** The notebook's variables. */
export const VARIABLES = `${PREFIX}variables`;
/** The running cell. */
export const CELL = `${PREFIX}cell`;
/** `import.meta` in one of the reader's files. */
export const META = `${PREFIX}meta`;

/** In code that was carried to the browser: the variables that it captured, a value by its index, and a package by its name. */
export const [CARRIED, VALUE, LOAD] = [`${PREFIX}carried`, `${PREFIX}value`, `${PREFIX}load`];

/** The engine quotes compiled code in messages such as "….f is not a function". */
export function withoutCompiledNames(message: string): string {
  return message.replace(/\$faultbook_(variables\.|carried\.v\d+_)/g, '');
}
