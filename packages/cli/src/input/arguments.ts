import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { InputError, quote } from '../errors.ts';

/**
 * Node.js turns the bytes of an argument that are not UTF-8 into U+FFFD, so two keys could become one. Only Linux shows
 * whether that character was given as such.
 */
export function refuseMangledArguments(args: readonly string[]): void {
  const suspect = args.find((argument) => argument.includes('\ufffd'));
  if (suspect === undefined || isUtf8(rawCommandLine())) return;
  throw new InputError(
    `The argument ${quote(suspect)} is not UTF-8. Convert it, or pass a value of other bytes with --value-file.`,
  );
}

function rawCommandLine(): Uint8Array {
  try {
    return readFileSync('/proc/self/cmdline');
  } catch {
    return new Uint8Array(0);
  }
}
