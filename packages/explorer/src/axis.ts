// Places keys of any type along a line, in their order.
import type { AnyKeyType } from './api.ts';
import { keyText, parseHex } from './keys.ts';

/** As many bytes as a double holds exactly. */
const PLACED_BYTES = 6;

/** Where each of these sorted keys lies between the first, at 0, and the last, at 1. */
export function placesOf(keys: readonly unknown[], type: AnyKeyType): number[] {
  const distances = distancesOf(keys, type);
  const finite = distances.filter(Number.isFinite);
  // Halved, so that the span between any two doubles is finite.
  const [least, greatest] = [Math.min(...finite) / 2, Math.max(...finite) / 2];
  return distances.map((distance) => {
    if (!Number.isFinite(distance)) return distance < 0 ? 0 : 1;
    return greatest > least ? (distance / 2 - least) / (greatest - least) : 0;
  });
}

function distancesOf(keys: readonly unknown[], type: AnyKeyType): number[] {
  if (typeof type !== 'string') {
    // Tuples are placed by the first element in which they differ.
    const columns = type.map((_, at) => keys.map((key) => (key as unknown[])[at]));
    const at = columns.findIndex((column) => keyText(column[0]) !== keyText(column.at(-1)));
    return at < 0 ? keys.map(() => 0) : distancesOf(columns[at], type[at]);
  }
  // The subtraction is exact, so keys that doubles cannot tell apart stay apart.
  if (type === 'uint64' || type === 'int64')
    return keys.map((key) => Number((key as bigint) - (keys[0] as bigint)));
  if (type === 'float64' || type === 'date' || type === 'boolean') return keys.map(Number);

  const strings = keys.map((key) => bytesOf(key, type));
  const [first, last] = [strings[0], strings[strings.length - 1]];
  const common = last?.findIndex((byte, at) => byte !== first[at]);
  return strings.map((bytes) => {
    let distance = 0;
    for (let at = common; at < common + PLACED_BYTES; at++) distance = 256 * distance + (bytes[at] ?? 0);
    return distance;
  });
}

function bytesOf(key: unknown, type: string): Uint8Array {
  if (typeof key !== 'string') return key as Uint8Array;
  if (type === 'string') return new TextEncoder().encode(key);
  if (type === 'uuid') return parseHex(key.replaceAll('-', '')) as Uint8Array;
  if (key.includes('.')) return Uint8Array.of(...new Uint8Array(10), 255, 255, ...key.split('.').map(Number));
  const [head, tail = ''] = key
    .split('::')
    .map((half) => half.replace(/[^:]+/g, (group) => group.padStart(4, '0')).replaceAll(':', ''));
  return parseHex(head + tail.padStart(32 - head.length, '0')) as Uint8Array;
}
