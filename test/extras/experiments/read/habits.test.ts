// Files as people and their tools write them, and tables that only look like results.
import { expect, test } from 'vitest';
import { readExperiment } from '../../../../src/extras/experiments/read/read.js';

const read = (text, options) => readExperiment(text.replaceAll('/', '\n'), options);
const [zero, one] = ['0.000000000000000000e+00', '1.000000000000000000e+00'];

test.each([
  ["a histogram with pandas' index", ',k,count/0,0,90/1,1,9/2,2,1'],
  ['a histogram with an index and unknown headings', ',x,y/0,0,90/1,1,9/2,2,1'],
  ["a histogram from R's table", '"","Var1","Freq"/"1","0",90/"2","1",9/"3","2",1'],
  ['a histogram whose index is k', ',count,percent/0,90,90%/1,9,9%/2,1,1%'],
  ['a histogram that calls k a count', 'failure_count,n/0,90/1,9/2,1'],
  ['a histogram with running totals', 'k,count,cumulative count/0,90,90/1,9,99/2,1,100'],
  ['a matrix with counts under "tests"', 'tests,A,B/90,0,0/9,1,0/1,1,1'],
  ['a matrix with rising counts under "Anzahl"', 'Anzahl,A,B/1,1,1/9,1,0/90,0,0'],
  ['a matrix with counts under "n"', 'A,B,n/0,0,90/1,0,9/1,1,1'],
  ['a matrix with a version called N', 'M,N,count/0,0,90/1,0,9/1,1,1'],
  ['a matrix with derived columns', 'A,B,n_failed,any failed,count/0,0,0,0,90/1,0,1,1,9/1,1,2,1,1'],
])('%s is read', (_, text) => {
  expect(read(text, { versions: 2 }).histogram).toEqual([90, 9, 1]);
});

test.each([
  ['a matrix from NumPy', `${zero},${zero}/${one},${zero}/${zero},${zero}`],
  ['a matrix numbered under "tests"', 'tests,A,B/1,0,0/2,1,0/3,0,0'],
  ['a matrix with rising seeds', 'seed,A,B/7,0,0/19,1,0/42,0,0'],
  ['long form with versions 0 and 1', 'test,who,res/1,0,0/1,1,1/2,0,0/2,1,0/3,0,0/3,1,0'],
])('%s has three tests', (_, text) => {
  expect(read(text).histogram).toEqual([2, 1, 0]);
});

test.each([
  ['a histogram of passes', 'versions passed,count/2,90/1,9/0,0', /count the versions that passed/],
  ['a cumulative histogram', 'at least k,count/0,100/1,10/2,0', /give ranges/],
  ['running totals alone', 'k,cumulative count/0,90/1,99/2,100', /column/],
  ['the failures of each test', 'test,failures/0,2/1,3/2,0', /name tests/],
  ['the failures of each test, from pandas', ',n_failed/0,2/1,3/2,0', /name tests/],
  ['a slip among counts', 'tests,A,B/NaN,0,0/9,1,0/2,1,1', /"NaN" is not a count/],
  ['a slip in a version called N', 'M,N/0,0/1,2/0,0', /"2" is not a known outcome/],
  ['the failures of each version', 'version,failures/0,20/1,3/2,0', /name versions/],
  ['a column of rising numbers that may be counts', 'veces,A,B/2,1,1/9,1,0/90,0,0', /head it "count"/],
  ['an open last row with tests in it', 'k,count/0,90/1,9/More than 1,3', /its own row/],
  ['an open last row, without N', 'k,count/0,90/1,9/2,0/More than 2,0', /option versions/],
  ['a stray column of numbers', 'A,B,veces/0,0,1/1,0,1/1,1,7', /head it "test", "count" or "notes"/],
])('%s is refused with advice', (_, text, message) => {
  expect(() => read(text)).toThrow(message);
});
