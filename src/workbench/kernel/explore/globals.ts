// Which of Node's globals a browser has too.
import vm from 'node:vm';

/** What a browser's worker has beside the language's own globals, and can use without a network. */
const WEB_GLOBALS = `structuredClone TextEncoder TextDecoder URL URLSearchParams atob btoa performance crypto
  queueMicrotask setTimeout clearTimeout setInterval clearInterval`.split(/\s+/);

const SHARED = new Set<string>([...vm.runInNewContext('Object.getOwnPropertyNames(globalThis)'), ...WEB_GLOBALS]);
const AT_START = new Set([...Object.getOwnPropertyNames(globalThis), 'require', '__dirname', '__filename']);

export function isSharedGlobal(name: string): boolean {
  return SHARED.has(name);
}

export function isNodeGlobal(name: string): boolean {
  return AT_START.has(name) && !SHARED.has(name);
}

let builtIns: Map<unknown, string> | undefined;

/** The expression for a value that the language itself provides, such as `Math.exp`. */
export function builtInName(value: unknown): string | undefined {
  if (!builtIns) {
    builtIns = new Map();
    for (const name of SHARED) {
      const owner = Reflect.get(globalThis, name);
      const members = name === 'globalThis' ? {} : Object.getOwnPropertyDescriptors(Object(owner));
      for (const [key, member] of Object.entries(members))
        builtIns.set(member.value, `${name}[${JSON.stringify(key)}]`);
      builtIns.set(owner, name);
    }
  }
  return builtIns.get(value);
}
