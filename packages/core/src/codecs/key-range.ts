import type { Bounds, KeyType } from '../api/types.ts';
import type { KeyCodec } from './key-codecs.ts';
import { Uint64, MAX_KEY } from '../keys/uint64.ts';

/** Stored keys from `low` to `high`, both included. */
export interface KeyRange {
  readonly low: Uint64;
  readonly high: Uint64;
  readonly isEmpty: boolean;
}

export function resolveBounds<K extends KeyType>(
  { gte, gt, lte, lt }: Bounds<K>,
  codec: KeyCodec<K>,
): KeyRange {
  const low = new Uint64();
  const high = Uint64.of(MAX_KEY);
  let isEmpty = false;
  if (gte !== undefined) codec.encode(gte, low);
  if (lte !== undefined) codec.encode(lte, high);
  if (gt !== undefined) {
    const least = stored(gt, codec) + 1n;
    if (least > MAX_KEY) isEmpty = true;
    else if (least > low.toPlain()) low.set(least);
  }
  if (lt !== undefined) {
    const greatest = stored(lt, codec) - 1n;
    if (greatest < 0n) isEmpty = true;
    else if (greatest < high.toPlain()) high.set(greatest);
  }
  return { low, high, isEmpty: isEmpty || low.hi > high.hi || (low.hi === high.hi && low.lo > high.lo) };
}

function stored<K extends KeyType>(input: unknown, codec: KeyCodec<K>): bigint {
  const key = new Uint64();
  codec.encode(input, key);
  return key.toPlain();
}
