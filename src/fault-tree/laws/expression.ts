/** What gives an event its probability. */
export type Expression = number;
