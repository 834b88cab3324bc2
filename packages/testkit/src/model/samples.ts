import { Random } from '@aulid/backends';
import { encodeUtf8 } from '@aulid/pager';
import type { SubjectFormat } from './subject.ts';

export const MAX_RAW = 2n ** 64n - 1n;

export const FAMILIES = ['ascending', 'descending', 'uniform', 'clustered', 'geometric', 'repeated'] as const;

/** Many keys in few numbers, so that a failure shrinks to something short. */
export interface Batch {
  readonly family: (typeof FAMILIES)[number];
  readonly start: bigint;
  /** The logarithm of the keys' spacing. */
  readonly spread: number;
  readonly count: number;
}

/** Unsigned 64-bit numbers, which `KeySamples` turns into keys of any type. */
export function rawKeysOf({ family, start, spread, count }: Batch): bigint[] {
  const random = new Random(spread, count);
  const bits = (width: number): bigint =>
    BigInt.asUintN(width, (BigInt(random.uint32()) << 32n) | BigInt(random.uint32()));
  const offsets: Record<Batch['family'], (index: bigint) => bigint> = {
    ascending: (index) => index << BigInt(spread),
    descending: (index) => -index << BigInt(spread),
    uniform: () => bits(spread + 12),
    clustered: () => (bits(2) << BigInt(spread + 12)) + bits(12),
    geometric: () => bits(1 + random.below(64)),
    repeated: () => BigInt(random.below(1 + (spread % 4))),
  };
  return Array.from({ length: count }, (_, index) =>
    BigInt.asUintN(64, start + offsets[family](BigInt(index))),
  );
}

/** A value that no other `serial` gets. Most are short; a few outgrow a leaf of any page size up to 16 KiB. */
export function valueOf(serial: number, type: SubjectFormat['values']): unknown {
  if (type === 'uint64') return BigInt.asUintN(64, BigInt(serial) * 0x9e37_79b9_7f4a_7c15n);
  const random = new Random(serial);
  if (type === 'float64') return serial / 8;
  // Mostly near zero and now and then far from it, so that packed leaves must widen.
  if (type === 'int64')
    return BigInt(serial % 2 === 0 ? serial : -serial) << (random.chance(0.01) ? 36n : 0n);
  const text = `${serial}é`.padEnd(random.below(random.chance(0.02) ? 5000 : 110), '.');
  if (type === 'bytes') return Buffer.from(encodeUtf8(text));
  if (type === 'structured') return { serial: BigInt(serial), at: new Date(serial), items: new Set([text]) };
  return type === 'string' ? text : { serial, items: [text, null] };
}
