// What a function captured. JavaScript cannot ask for that, but the engine's inspector can.
import type { Runtime, Session } from 'node:inspector';

let session: Session | undefined;

/** Within one thread, the inspector answers before `post` returns. */
function ask<T>(method: string, parameters: object): T {
  if (!session) {
    session = new (process.getBuiltinModule('node:inspector').Session)();
    session.connect();
  }
  let answer: T | undefined;
  session.post(method, { ...parameters, objectGroup: 'faultbook' }, (_, result) => (answer = result as T));
  return answer!;
}

export interface Closure {
  /** Tells functions of different cells and files apart. */
  script: string;
  /** The variables of each scope around the function, innermost first, without the global scope. */
  scopes: { description: string; object: Record<string, unknown> }[];
}

export function readClosure(subject: unknown): Closure {
  const exchange: { subject: unknown; scopes?: Closure['scopes'] } = { subject };
  Object.assign(globalThis, { $faultbook_exchange: exchange });
  try {
    const { result } = ask<Runtime.EvaluateReturnType>('Runtime.evaluate', {
      expression: '$faultbook_exchange.subject',
    });
    const { internalProperties = [] } = ask<Runtime.GetPropertiesReturnType>('Runtime.getProperties', {
      objectId: result.objectId,
      ownProperties: true,
    });
    const internal = (key: string): Runtime.RemoteObject | undefined =>
      internalProperties.find(({ name }) => name === key)?.value;
    ask('Runtime.callFunctionOn', {
      objectId: internal('[[Scopes]]')?.objectId,
      functionDeclaration: 'function () { $faultbook_exchange.scopes = Array.from(this); }',
    });
    return {
      script: internal('[[FunctionLocation]]')?.value?.scriptId,
      scopes: (exchange.scopes ?? []).filter(({ description }) => description !== 'Global'),
    };
  } finally {
    Reflect.deleteProperty(globalThis, '$faultbook_exchange');
    ask('Runtime.releaseObjectGroup', {});
  }
}
