/** The options that limit a command to a range of keys. */
import type { AnyKeyType, Bounds } from 'aulid';
import type { Command } from 'commander';
import { locate } from '../errors.ts';
import { parseKeyArgument, parsePrefix } from '../parse/notation.ts';
import type { IndexChoice } from '../storage/index-file.ts';

const BOUNDS = { from: 'gte', to: 'lte', after: 'gt', before: 'lt', prefix: 'prefix' } as const;

export type BoundOptions = IndexChoice & Partial<Record<keyof typeof BOUNDS, string>>;

export function addBoundOptions(command: Command): Command {
  return command
    .option('--from <key>', 'keys from this one on')
    .option('--to <key>', 'keys up to and including this one')
    .option('--after <key>', 'keys above this one')
    .option('--before <key>', 'keys below this one')
    .option('--prefix <start>', 'keys that start with this text, these bytes or these elements of a tuple');
}

export function hasBounds(options: BoundOptions): boolean {
  return Object.keys(BOUNDS).some((name) => name in options);
}

export function parseBounds(options: BoundOptions, type: AnyKeyType): Bounds<AnyKeyType> {
  const bounds: Record<string, unknown> = {};
  for (const [name, bound] of Object.entries(BOUNDS)) {
    const text = options[name as keyof typeof BOUNDS];
    try {
      if (text !== undefined)
        bounds[bound] = (bound === 'prefix' || typeof type === 'object' ? parsePrefix : parseKeyArgument)(
          text,
          type,
        );
    } catch (error) {
      throw locate(`--${name}`, error);
    }
  }
  return bounds;
}
