import { inform } from '../output.js';

export function warn(message: string): void {
  inform(`warning: ${message}`);
}
