// The names that compiled code adds to the reader's own. They share one prefix, which keeps the two apart.

export const PREFIX = '$faultbook_';

/** The notebook's variables. Functions reach them by this name with a number added, one for each `FunctionUse`. */
export const VARIABLES = `${PREFIX}variables`;
/** The running cell. */
export const CELL = `${PREFIX}cell`;
/** `import.meta` in one of the reader's files. */
export const META = `${PREFIX}meta`;

/** In code that was copied to the browser: the variables that it captured, a value by its index, and a package by its name. */
export const [CAPTURED, VALUE, LOAD] = [`${PREFIX}captured`, `${PREFIX}value`, `${PREFIX}load`];

/** The first line of the cell that `-p` adds to a notebook. */
export const INJECTED_COMMENT = '// These replace the values above.';

/** Starts each line that a cell prints as a warning of faultbook's own. */
export const WARNING = 'faultbook warning: ';

/** The engine quotes compiled code in messages such as "….f is not a function". */
export function withoutCompiledNames(message: string): string {
  return message.replace(/\$faultbook_(variables\d*\.|captured\.v\d+_)/g, '');
}
