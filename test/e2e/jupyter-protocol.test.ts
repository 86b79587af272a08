// The expected messages are those of "Messaging in Jupyter", version 5.3. Needs python3-jupyter-client.
import path from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { command, faultbook, isRunning, root, scratchFolders } from '../support/cli.js';
import { isolated } from '../support/jupyter.js';

const execute = (code, more) => ['execute_request', { code, ...more }];
const history = (hist_access_type, more) => ['history_request', { hist_access_type, raw: true, ...more }];
/** The cursor is at the bar. */
const at = (type, marked) => [
  `${type}_request`,
  { code: marked.replace('|', ''), cursor_pos: [...marked].indexOf('|'), detail_level: 0 },
];

const FIRST = "import { or } from 'faultbook';\nlet rate = 1;\nconst table = (own: boolean) => own;";
const REQUESTS = {
  first: execute(FIRST),
  silent: execute("console.log('hidden');\nrate = 2;", { silent: true }),
  silentError: execute('throw new Error()', { silent: true }),
  unstored: execute('rate + 1', { store_history: false }),
  second: execute('rate', { user_expressions: { double: '2 * rate', object: '{ rate }', wrong: 'nosuch' } }),
  third: execute('rate'),
  tail: history('tail', { n: 2, output: false }),
  range: history('range', { session: 0, start: 1, stop: 2, output: true }),
  otherSession: history('range', { session: -1, start: 1 }),
  search: history('search', { pattern: 'r?t*', unique: true }),
  comm: ['comm_open', { comm_id: 'c1', target_name: 'jupyter.widget', data: {} }],
  unknown: ['comm_msg', { comm_id: 'c1', data: {} }],
  comms: ['comm_info_request', {}],
  incomplete: ['is_complete_request', { code: 'if (rate) {' }],
  member: at('complete', "'𝜆𝜆𝜆'; Math.expm| + 1"),
  library: at('complete', 'faultT|'),
  notAMember: at('complete', 'Math.faultT|'),
  imported: at('inspect', "'𝜆𝜆𝜆𝜆𝜆𝜆'; or('a', |"),
  notImported: at('inspect', 'faultTree(or("a"), |)'),
  own: at('inspect', 'table(|)'),
  forgotten: execute('faultTree'),
  child: execute("require('fs').writeFileSync('pid', String(require('child_process').spawn('sleep', ['60']).pid))"),
  shutdown: ['shutdown_request', { restart: true }],
};

const cwd = scratchFolders()();
let got;
beforeAll(async () => {
  const env = isolated(cwd);
  await faultbook(['kernel', 'install'], { env });
  const args = [path.join(root, 'test/support/protocol.py'), JSON.stringify(REQUESTS)];
  const result = await command('/usr/bin/python3', args, { cwd, env });
  expect(result.status, result.stderr).toBe(0);
  got = JSON.parse(result.stdout);
});

it('runs a silent request without a count or an output', () => {
  expect(got.silent).toMatchObject({ published: [], reply: { status: 'ok', execution_count: 1 } });
  expect(got.silentError).toMatchObject({ published: [], reply: { status: 'error', execution_count: 1 } });
});

it('shows the output of a request that is not stored, but does not count it', () => {
  expect(got.unstored.published.at(-1)).toEqual({ type: 'stream', name: 'stdout', text: '3\n' });
  expect([got.unstored, got.second].map(({ reply }) => reply.execution_count)).toEqual([1, 2]);
});

it('evaluates user expressions after the cell, and publishes nothing of them', () => {
  expect(got.second.reply.user_expressions).toMatchObject({
    double: { status: 'ok', data: { 'text/plain': '4' }, metadata: {} },
    object: { status: 'ok', data: { 'text/plain': '{ rate: 2 }' } },
    wrong: { status: 'error', evalue: "Cannot find name 'nosuch'." },
  });
  expect(got.second.published.map(({ type }) => type)).toEqual(['execute_input', 'stream']);
});

it('gives the history of the stored cells', () => {
  expect(got.tail.reply).toEqual({ status: 'ok', history: [2, 3].map((line) => [1, line, 'rate']) });
  expect(got.range.reply.history).toEqual([[1, 1, [FIRST, null]]]);
  expect(got.otherSession.reply.history).toEqual([]);
  expect(got.search.reply.history).toEqual([[1, 3, 'rate']]);
});

it('closes a comm at once, and ignores a message that it does not know', () => {
  expect(got.comm.published).toEqual([{ type: 'comm_close', comm_id: 'c1', data: {} }]);
  expect(got.unknown.published).toEqual([]);
  expect(got.comms.reply).toEqual({ status: 'ok', comms: {} });
  expect(got.incomplete.reply.status).toBe('incomplete');
});

it('counts the cursor in code points', () => {
  expect(got.member.reply).toMatchObject({ matches: ['expm1'], cursor_start: 12, cursor_end: 16 });
});

it('offers names of the library that are not imported yet, and then says how to import them', () => {
  expect(got.library.reply.matches[0]).toBe('faultTree');
  expect(got.notAMember.reply.matches).toEqual([]);
  expect(got.forgotten.reply.traceback.at(-1)).toBe("First write: import { faultTree } from 'faultbook';");
});

it('shows the signature inside a call', () => {
  const text = (name) => got[name].reply.data['text/plain'];
  expect(text('imported')).toMatch(/^or\(\.\.\.inputs: \w+\): \w+\n\n/);
  expect(text('notImported')).toMatch(/faultTree\(top.*@param/s);
  expect(text('own')).toContain('(own: boolean) => boolean');
});

it('says whether it will restart, and ends together with what its cells started', async () => {
  expect(got.shutdown.reply).toEqual({ status: 'ok', restart: true });
  expect(got.exitCode).toBe(0);
  expect(got.child.reply.status).toBe('ok');
  await expect.poll(() => isRunning(cwd), { timeout: 20_000 }).toBe(false);
});
