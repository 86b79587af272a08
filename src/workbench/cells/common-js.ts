/** The exports of a bundled CommonJS module. `define` is hidden, or Jupyter's RequireJS would take the module for itself. */
export function evaluateModule<T>(code: string): T {
  const module = { exports: {} };
  new Function('module', 'exports', 'define', code)(module, module.exports);
  return module.exports as T;
}
