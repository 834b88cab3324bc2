// Once it is optimised, Node.js 22.7.0's `Buffer.from(text)` and `buffer.write(text)` write Latin-1 in place of UTF-8.
// So does a stream that is given a string and writes to a file. `TextEncoder` is right on every runtime.
const encoder = new TextEncoder();

/** Returns the number of bytes written. The text must fit. */
export function writeUtf8(text: string, target: Uint8Array, start: number): number {
  return encoder.encodeInto(
    text,
    new Uint8Array(target.buffer, target.byteOffset + start, target.length - start),
  ).written;
}

export function utf8Of(text: string): Buffer {
  const bytes = Buffer.allocUnsafe(Buffer.byteLength(text));
  encoder.encodeInto(text, bytes);
  return bytes;
}
