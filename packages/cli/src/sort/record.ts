/**
 * The layout of a record, in memory and in the scratch file alike: a header, the key's bytes, and the payload.
 * The header holds the record's place in the input and the two lengths. Keys sort as their bytes do.
 */
export const PLACE = 0;
export const PAYLOAD_LENGTH = 8;
export const KEY_LENGTH = 12;
export const HEADER_BYTES = 14;
export const MAX_KEY_BYTES = 0xffff;

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function keyLength(view: DataView, record: number): number {
  return view.getUint16(record + KEY_LENGTH, true);
}

/** Four bytes of a record's key as a number that sorts as they do. Past the key's end they count as zeros. */
export function keyWord(view: DataView, record: number, from: number): number {
  const left = keyLength(view, record) - from;
  const at = record + HEADER_BYTES + from;
  if (left >= 4) return view.getUint32(at);
  let word = 0;
  for (let byte = 0; byte < 4; byte++) word = 256 * word + (byte < left ? view.getUint8(at + byte) : 0);
  return word;
}

/** Compares the keys of two records, which agree in their first `from` bytes. */
export function compareKeys(
  view: DataView,
  record: number,
  otherView: DataView,
  other: number,
  from: number,
): number {
  const length = keyLength(view, record);
  const otherLength = keyLength(otherView, other);
  for (let at = from; at < length && at < otherLength; at += 4) {
    const difference = keyWord(view, record, at) - keyWord(otherView, other, at);
    if (difference !== 0) return difference;
  }
  return length - otherLength;
}
