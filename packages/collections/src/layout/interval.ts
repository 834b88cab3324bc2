/** The encoded keys from `low` on, up to but without `high`. */
export interface Interval {
  readonly low: Uint8Array;
  /** `undefined` if there is no end. */
  readonly high: Uint8Array | undefined;
}

const NO_BYTES = new Uint8Array();
export const EVERYTHING: Interval = { low: NO_BYTES, high: undefined };
const NOTHING: Interval = { low: NO_BYTES, high: NO_BYTES };

export function compareBytes(left: Uint8Array, right: Uint8Array): number {
  const length = Math.min(left.length, right.length);
  for (let at = 0; at < length; at++) if (left[at] !== right[at]) return left[at] - right[at];
  return left.length - right.length;
}

export function contains({ low, high }: Interval, key: Uint8Array): boolean {
  return compareBytes(key, low) >= 0 && (high === undefined || compareBytes(key, high) < 0);
}

/** The part of `interval` from `key` on. */
export function from(interval: Interval, key: Uint8Array | undefined): Interval {
  if (key === undefined) return NOTHING;
  return compareBytes(key, interval.low) > 0 ? { low: key, high: interval.high } : interval;
}

/** The part of `interval` before `key`. */
export function before(interval: Interval, key: Uint8Array | undefined): Interval {
  const { low, high } = interval;
  return key !== undefined && (high === undefined || compareBytes(key, high) < 0)
    ? { low, high: key }
    : interval;
}

/** The least key above all that start with `prefix`, if there is one. */
export function beyond(prefix: Uint8Array): Uint8Array | undefined {
  let length = prefix.length;
  while (length > 0 && prefix[length - 1] === 0xff) length--;
  if (length === 0) return undefined;
  const key = new Uint8Array(length);
  for (let at = 0; at < length; at++) key[at] = prefix[at];
  key[length - 1]++;
  return key;
}
