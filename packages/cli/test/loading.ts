import test from 'ava';
import { workspace } from './shell.ts';

export type Input = string | Buffer | Iterable<Buffer>;

export const loads = test.macro(async (t, input: Input, args: string[], expected: string[]) => {
  const { load, scan } = workspace(t);
  const { code, stderr } = await load(input, ...args);
  t.is(code, 0, stderr);
  t.deepEqual(await scan(), expected);
});

export const refuses = test.macro(async (t, input: Input, args: string[], message: RegExp) => {
  const { load, files } = workspace(t);
  const { code, stdout, stderr } = await load(input, ...args);
  t.regex(stderr, message);
  t.deepEqual([code, stdout, files()], [2, '', []]);
});

export const utf16 = (text: string) => Buffer.from(text, 'utf16le');
