// `add` gives out the key after the greatest that there has ever been. While that record exists, its key says so. The
// part `/last-key` is written only when it may be removed, so that adding a record costs no extra page.
import { AulidError, describe } from '@aulid/pager';
import type { Layout } from '../layout/layout.ts';

export type NumberKey = bigint | number;

const GREATEST: Readonly<Record<string, NumberKey>> = {
  uint64: 2n ** 64n - 1n,
  int64: 2n ** 63n - 1n,
  float64: Number.MAX_SAFE_INTEGER,
};

export function isNumbered(type: unknown): type is 'uint64' | 'int64' | 'float64' {
  return typeof type === 'string' && Object.hasOwn(GREATEST, type);
}

/** At least 0. */
export function lastKeyOf(layout: Layout): NumberKey {
  const noted = notedKey(layout);
  const [last = noted] = layout.records.index.keys({ reverse: true, limit: 1 }) as Iterable<NumberKey>;
  return last > noted ? last : noted;
}

export function nextKey(layout: Layout): NumberKey {
  const { type } = layout.records.fields;
  if (!isNumbered(type)) {
    throw new AulidError(
      'MISUSE',
      `add needs a key of one field that is a uint64, an int64 or a float64. Use put for ${describe(layout.name)}.`,
    );
  }
  const last = lastKeyOf(layout);
  if (last < GREATEST[type]) return typeof last === 'bigint' ? last + 1n : Math.floor(last) + 1;
  throw new AulidError(
    'LIMIT_EXCEEDED',
    `${describe(layout.name)} has had the key ${last}, and none follows.`,
  );
}

/** Must come before the record with `key` is removed. */
export function beforeRemoving(layout: Layout, key: unknown): void {
  if (layout.lastKey !== undefined && (key as NumberKey) > notedKey(layout))
    noteKey(layout, lastKeyOf(layout));
}

export function noteKey(layout: Layout, key: NumberKey): void {
  if (key > notedKey(layout)) layout.lastKey?.put(0, key as never);
}

function notedKey({ lastKey, records }: Layout): NumberKey {
  return (lastKey?.get(0) as NumberKey | undefined) ?? (records.fields.type === 'float64' ? 0 : 0n);
}
