import { expect, it } from 'vitest';
import { decodeText } from '../../src/text/decode.js';

const TEXT = 'name: café €\nnext\n';

it.each([
  ['UTF-8 with a mark and CRLF', Buffer.from(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`)],
  ['old Mac line ends', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['UTF-16 with a mark', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', Buffer.from(TEXT, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from(TEXT.replace('€', '\x80'), 'latin1')],
])('reads %s as the clean text', (_, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT);
});

it('names the file whose declared encoding is unknown or wrong', () => {
  expect(() => decodeText(Buffer.from('ab'), { file: 'a.xml', encoding: 'klingon' })).toThrow(
    /^a.xml: The encoding "klingon"/,
  );
  expect(() => decodeText(Buffer.from([0xff, 0xfe, 0, 0, 97, 0, 0, 0]))).toThrow(/"utf-32".*Save the file as UTF-8/);
  expect(() => decodeText(Buffer.from([97, 0xe9]), { encoding: 'utf-8' })).toThrow(/does not fit its bytes/);
});

it.each([
  ['a\r\nb\rc\nd\r\n\r\n', 'a\nb\nc\nd\n\n'],
  ['a\r\r\nb\r\n', 'a\nb\n'],
  ['a\r\rb\r', 'a\n\nb\n'],
])('reads the mixed line ends of %j', (text, clean) => {
  expect(decodeText(text)).toBe(clean);
});
