/** A number that changes when the data in a value does. It does not see inside functions or private fields. */
export function fingerprint(root: unknown): number {
  let hash = 0;
  const mix = (word: number): void => {
    hash = Math.imul(hash ^ word, 0x9e3779b1);
    hash = (hash << 13) | (hash >>> 19);
  };
  const double = new Float64Array(1);
  const halves = new Int32Array(double.buffer);
  const seen = new Set<unknown>();
  const waiting = [root];
  while (waiting.length > 0) {
    const value = waiting.pop();
    if (typeof value === 'number') {
      // JSON drops the sign of a zero, so the hash does too.
      double[0] = value + 0;
      halves.forEach(mix);
    } else if (typeof value !== 'object' || value === null) {
      const text = typeof value === 'function' ? 'function' : String(value);
      for (let i = 0; i < text.length; i++) mix(text.charCodeAt(i));
      mix(-1);
    } else if (ArrayBuffer.isView(value)) {
      new Uint8Array(value.buffer, value.byteOffset, value.byteLength).forEach(mix);
    } else if (!seen.has(value)) {
      seen.add(value);
      if (value instanceof Date) waiting.push(value.getTime());
      else if (Array.isArray(value) || value instanceof Map || value instanceof Set) {
        for (const item of value) waiting.push(item);
      } else {
        for (const key of Object.keys(value)) waiting.push(key, Object.getOwnPropertyDescriptor(value, key)?.value);
      }
      mix(waiting.length);
    }
  }
  return hash;
}
