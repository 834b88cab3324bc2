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

/** Files that invite a wrong guess: the input, the options, and either the right pairs or the right refusal. */
export function testGuesses(guesses: Record<string, [Input, string, string[] | RegExp]>) {
  for (const [name, [input, args, expected]] of Object.entries(guesses)) {
    const words = args.split(' ').filter(Boolean);
    if (expected instanceof RegExp) test(`does not guess at ${name}`, refuses, input, words, expected);
    else test(`is not misled by ${name}`, loads, input, words, expected);
  }
}

export const utf16 = (text: string) => Buffer.from(text, 'utf16le');
