/** Up to this length, a loop is quicker than making a view and calling `set`. */
const SHORT_BYTES = 48;

/** Copies `length` bytes between two ranges that do not overlap. */
export function copyBytes(
  source: Uint8Array,
  from: number,
  target: Uint8Array,
  to: number,
  length: number,
): void {
  if (length <= SHORT_BYTES)
    for (let index = 0; index < length; index++) target[to + index] = source[from + index];
  else if (length === source.length) target.set(source, to);
  else target.set(new Uint8Array(source.buffer, source.byteOffset + from, length), to);
}
