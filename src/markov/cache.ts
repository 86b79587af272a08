/**
 * Keeps what `prepare` made of a model for as long as the model lives, so that the points of a curve share the work.
 * Models are plain data and may be edited between calls, so the content is compared too.
 */
export function cachePerModel<Model extends object, Limits extends number[], Result>(
  prepare: (model: Model, ...limits: Limits) => Result,
): (model: Model, ...limits: Limits) => Result {
  const known = new WeakMap<Model, { content: string; result: Result }>();
  return (model, ...limits) => {
    const entry = known.get(model);
    if (entry && entry.content === JSON.stringify([model, limits])) return entry.result;
    const result = prepare(model, ...limits);
    known.set(model, { content: JSON.stringify([model, limits]), result });
    return result;
  };
}
