/**
 * Folds a tree in post-order: from its leaves up, children in order. It keeps its own stack, so depth is no limit.
 * `open` is called on the way down; it gives a node's children, and what to make of their results on the way up.
 */
export function fold<Node, Result>(root: Node, open: (node: Node) => Opened<Node, Result>): Result {
  const path = [{ node: open(root), results: [] as Result[] }];
  for (;;) {
    const { node, results } = path[path.length - 1];
    if (results.length < node.children.length) {
      path.push({ node: open(node.children[results.length]), results: [] });
      continue;
    }
    const result = node.combine(results);
    path.pop();
    if (path.length === 0) return result;
    path[path.length - 1].results.push(result);
  }
}

export interface Opened<Node, Result> {
  children: readonly Node[];
  combine: (results: Result[]) => Result;
}

/** A node whose result is known without looking further. */
export function leaf<Result>(result: Result): { children: never[]; combine: () => Result } {
  return { children: [], combine: () => result };
}
