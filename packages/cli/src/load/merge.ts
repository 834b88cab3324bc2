import { EncodedValue, keyEncoding } from '@aulid/core';
import { InputError, codeOf, messageOf, quote } from '../errors.ts';
import { keyText } from '../output/pairs.ts';
import type { Advance } from '../output/progress.ts';
import type { Key } from '../parse/keys.ts';
import type { AnyIndex } from '../storage/index-file.ts';
import { utf8Of } from '../utf8.ts';
import type { Staged } from './stage.ts';

const RECORDS_PER_ADVANCE = 1024;

export interface MergeOptions {
  /** Which pair of a repeated key stays. Without it, a repeat is an error unless the index has duplicates. */
  keep?: 'first' | 'last' | undefined;
  fill?: number | undefined;
}

/** Adds a staged input to an index, all or nothing. An empty index is built in bulk. */
export function merge(staged: Staged, index: AnyIndex, { keep, fill }: MergeOptions, advance: Advance): void {
  const { sort, unit, values, lateEnding } = staged;
  const { duplicates } = index.format;
  const { decode } = keyEncoding(staged.keys);
  /** The place of the pair that was handed out last. */
  let place = 0;

  function* pairs(): Generator<[Key, unknown]> {
    let held: [Key, unknown] | undefined;
    let heldKey: Uint8Array | undefined;
    let count = 0;
    for (const record of sort.sorted()) {
      if (++count % RECORDS_PER_ADVANCE === 0) advance(count);
      const key = record.key();
      if (held !== undefined) {
        if (duplicates || !areEqual(key, heldKey)) yield held;
        else if (keep === 'first') continue;
        else if (keep === undefined) throw repeated(staged, held[0], place, record.place);
      }
      const ending = lateEnding?.(record.place);
      const value =
        ending === undefined
          ? record.value(values)
          : withEnding(record.value('bytes') as Uint8Array, ending, values);
      held = [decode(key), value];
      heldKey = key;
      place = record.place;
    }
    if (held !== undefined) yield held;
  }

  try {
    if (index.size === 0) return index.bulkLoad(pairs(), { fill });
    index.transaction(() => {
      for (const [key, value] of pairs()) {
        if (duplicates || keep === 'last' || !index.has(key)) index.put(key, value);
        else if (keep === undefined) {
          throw new InputError(
            `${unit} ${place}: The key ${shown(key, staged)} is already in the index. Pass --keep last to replace ` +
              'its value, or --keep first to leave it. To hold both, an index must be created with --duplicates.',
          );
        }
      }
    });
  } catch (error) {
    // How long a key may be depends on the index, so it shows only now.
    if (codeOf(error) !== 'LIMIT_EXCEEDED' || place === 0) throw error;
    throw new InputError(`${unit} ${place}: ${messageOf(error)}`);
  }
}

function withEnding(record: Uint8Array, ending: string, type: Staged['values']): Uint8Array | EncodedValue {
  const bytes = Buffer.concat([record.subarray(0, -1), utf8Of(ending)]);
  return type === 'bytes' ? bytes : new EncodedValue(bytes);
}

/** Neighbours in a sort differ near their ends, if at all. */
export function areEqual(key: Uint8Array, other: Uint8Array | undefined): boolean {
  if (key.length !== other?.length) return false;
  for (let at = key.length - 1; at >= 0; at--) if (key[at] !== other[at]) return false;
  return true;
}

/** Text is quoted, as it may be empty or hold spaces. */
function shown(key: Key, { keys, ipv4 }: Staged): string {
  return keys === 'string' || keys === 'bytes' ? quote(keyText(key)) : keyText(key, ipv4);
}

function repeated(staged: Staged, key: Key, first: number, second: number): InputError {
  const { unit, keyWithTime, hasPaddedKeys } = staged;
  const padding = hasPaddedKeys
    ? 'If zeros tell keys apart, as in 01234 and 1234, they need an index with --keys string. '
    : '';
  const advice =
    keyWithTime === undefined
      ? 'Create the index with --duplicates to hold both, or pass --keep first or --keep last.'
      : `To join each date with its time, pass --key ${keyWithTime}. For dates alone, pass --duplicates.`;
  return new InputError(
    `${unit} ${second}: The key ${shown(key, staged)} is repeated from ${unit.toLowerCase()} ${first}. ${padding}${advice}`,
  );
}
