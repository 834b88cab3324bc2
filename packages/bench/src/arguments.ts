import { InvalidArgumentError, Option } from 'commander';

const MULTIPLIERS: Record<string, number> = { '': 1, k: 1e3, M: 1e6 };

/** Parses a positive integer such as `500`, `20k` or `1.5M`. */
export function parseCount(text: string): number {
  const match = /^(\d+(?:\.\d+)?)([kM]?)$/.exec(text);
  // Rounding to 15 digits removes only the error of the multiplication.
  const count = match ? Number((Number(match[1]) * MULTIPLIERS[match[2]]).toPrecision(15)) : NaN;
  if (!Number.isSafeInteger(count) || count < 1) {
    throw new InvalidArgumentError('Expected a positive integer, such as 500, 20k or 2M.');
  }
  return count;
}

/** A parser of one of `choices`. */
export function oneOf<T extends string>(choices: readonly T[]): (text: string) => T {
  return (text) => {
    if (choices.includes(text as T)) return text as T;
    throw new InvalidArgumentError(`'${text}' is not one of: ${choices.join(', ')}.`);
  };
}

export function fileVersionOption(): Option {
  return new Option('--file-version <number>', '1 or 2')
    .argParser((text) => Number(oneOf(['1', '2'])(text)))
    .default(2);
}

/** A parser of comma-separated items. */
export function listOf<T>(parseItem: (text: string) => T): (text: string) => T[] {
  return (text) => [...new Set(text.split(',').map(parseItem))];
}
