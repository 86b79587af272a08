/**
 * Caches the latest result of `prepare` for each model, so that the points of a curve share the work.
 * Models are plain data and may be edited between calls, so the content is compared too.
 */
export function cachePerModel<Model extends object, Settings extends unknown[], Result>(
  prepare: (model: Model, ...settings: Settings) => Result,
): (model: Model, ...settings: Settings) => Result {
  const known = new WeakMap<Model, { content: string; result: Result }>();
  return (model, ...settings) => {
    const entry = known.get(model);
    if (entry && entry.content === JSON.stringify([model, settings])) return entry.result;
    const result = prepare(model, ...settings);
    known.set(model, { content: JSON.stringify([model, settings]), result });
    return result;
  };
}
