// The results of a release that were wrong, and that today's code gives differently on purpose.
//
// An entry is `{ reason, places }`. The reason says what was wrong, and which test holds the right value. A place is
// what a failing test prints before ": was", and * in it stands for any text. Cover no more than the correction changes:
//
//   places: ['*/09-your-own-experiment cell 31.rows.upper', 'estimate *.triples.best.upper']

export const CORRECTIONS = [];
