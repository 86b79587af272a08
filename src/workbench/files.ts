// Reading and writing files, with messages for people.
import fs from 'node:fs';
import path from 'node:path';
import { FaultbookError, limitError, messageOf } from '../papers/base/index.js';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EEXIST: 'a part of its path is not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

/** A failure of the file system as a message that names the file and the cause. */
export function fileError(verb: 'read' | 'write', file: string, error: unknown): FaultbookError {
  if (error instanceof FaultbookError) return error;
  const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
  return new FaultbookError(`Cannot ${verb} this file: ${reason}.`, { file });
}

const MAX_FILE_MEGABYTES = 256;

export function readBytes(file: string, maxMegabytes = MAX_FILE_MEGABYTES): Uint8Array {
  try {
    if (fs.statSync(file).size > maxMegabytes * 1e6) {
      throw limitError(`The file is over the limit of ${maxMegabytes} MB.`, 'maxMegabytes', { file });
    }
    return fs.readFileSync(file);
  } catch (error) {
    throw fileError('read', file, error);
  }
}

/** Refuses a file that is marked read-only. Renaming another file over it would succeed, as would any write by root. */
export function checkWritable(file: string): void {
  if (fs.existsSync(file) && (fs.statSync(file).mode & 0o222) === 0)
    throw new FaultbookError('Cannot write this file: it is read-only.', { file });
}

/** Writes a file whole or not at all, making its folder if need be. A file that is there keeps its mode and links. */
export function writeWhole(file: string, content: string | Uint8Array): void {
  checkWritable(file);
  const existing = fs.existsSync(file);
  const target = existing ? fs.realpathSync(file) : file;
  const draft = path.join(path.dirname(target), `.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    // Renaming over a device such as /dev/stdout would replace it.
    if (existing && !fs.statSync(file).isFile()) return fs.writeFileSync(file, content);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(draft, content, { flush: true });
    if (existing) fs.chmodSync(draft, fs.statSync(target).mode);
    fs.renameSync(draft, target);
  } catch (error) {
    if (fs.existsSync(draft)) fs.rmSync(draft);
    throw fileError('write', file, error);
  }
}

/** A lock that is held for this long was left by a process that was killed. */
const LOCK_MILLISECONDS = 10_000;

/** Does some quick work while no other process that uses the same lock file does. */
export function withLock(lock: string, work: () => void): void {
  for (const deadline = Date.now() + LOCK_MILLISECONDS; Date.now() < deadline;) {
    try {
      fs.writeFileSync(lock, '', { flag: 'wx' });
      break;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw fileError('write', lock, error);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
  }
  try {
    work();
  } finally {
    fs.rmSync(lock, { force: true });
  }
}
