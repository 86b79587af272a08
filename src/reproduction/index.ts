// What other folders may import.
export * from './public.js';
