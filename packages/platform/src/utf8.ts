// Once it is optimised, Node.js 22.7.0's `Buffer.from(text)` and `buffer.write(text)` write Latin-1 in place of UTF-8.
// `TextEncoder` is right on every runtime, so all text is encoded through it.
const encoder = new TextEncoder();

/** The most bytes that one UTF-16 code unit can take. */
const BYTES_PER_UNIT = 3;

/** Short results share a chunk, since an `ArrayBuffer` for each would cost more than the encoding. */
const CHUNK_BYTES = 32_768;
let chunk = new ArrayBuffer(0);
let usedBytes = 0;

/** The result is never overwritten, but its `buffer` may hold other text. A lone surrogate becomes U+FFFD. */
export function encodeUtf8(text: string): Uint8Array {
  const room = text.length * BYTES_PER_UNIT;
  if (room > CHUNK_BYTES) return encoder.encode(text);
  if (usedBytes + room > chunk.byteLength) {
    chunk = new ArrayBuffer(CHUNK_BYTES);
    usedBytes = 0;
  }
  const { written } = encoder.encodeInto(text, new Uint8Array(chunk, usedBytes, room));
  const bytes = new Uint8Array(chunk, usedBytes, written);
  usedBytes += written;
  return bytes;
}
