// The results of a release that were wrong, and that today's code gives differently on purpose.
//
// An entry is `{ reason, places }`. The reason says what was wrong, and which test holds the right value. A place is
// what a failing test prints before ": was", and * in it stands for any text. Cover no more than the correction changes:
//
//   places: ['*/09-your-own-experiment cell 31.rows.upper', 'estimate *.triples.best.upper']

export const CORRECTIONS = [
  {
    reason:
      "Dugan's Table 15.8 has several explanations, and two of Laprie's greatest costs have one, in a finding of " +
      'their own that renumbers the notes after it. test/reproduction/findings.test.ts holds the evidence.',
    places: [
      'reproduce[dugan/estimation/table-15.8/*-case].cause',
      'data/printed/findings.json.findings[dugan-table-15.8-decider].cause',
      ...['rb-3-max', 'rb-3-average', 'nscp-6-max'].flatMap((row) => [
        `reproduce[laprie/cost/${row}].finding`,
        `reproduce[laprie/cost/${row}].cause`,
        `data/printed/laprie.json[laprie/cost/${row}].finding`,
      ]),
      'e274362/05-laprie-architectures cell 30.rows.note',
      'd6a23ae/05c-cost-of-diversity cell 17.rows.note',
    ],
  },
];
