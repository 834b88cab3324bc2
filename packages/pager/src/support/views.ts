/** Below this, a loop is quicker than making the arrays that `set` needs. */
const LONG_COPY_BYTES = 256;

/** Copies `length` bytes between two ranges that do not overlap. */
export function copyBetweenViews(
  target: DataView,
  to: number,
  source: DataView,
  from: number,
  length: number,
): void {
  if (length < 4) {
    for (let done = 0; done < length; done++) {
      const byte = source.getUint8(from + done);
      target.setUint8(to + done, byte);
    }
  } else if (length < LONG_COPY_BYTES) {
    // The last word may overlap the one before it.
    for (let done = 0, last = length - 4; ; done = Math.min(done + 4, last) | 0) {
      const word = source.getInt32((from + done) | 0, true);
      target.setInt32((to + done) | 0, word, true);
      if (done === last) return;
    }
  } else {
    const bytes = new Uint8Array(source.buffer, source.byteOffset + from, length);
    new Uint8Array(target.buffer, target.byteOffset + to, length).set(bytes);
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Little-endian, as all numbers in the files' headers are. */
export function getUint48(view: DataView, at: number): number {
  return view.getUint32(at, true) + view.getUint16(at + 4, true) * 2 ** 32;
}

export function setUint48(view: DataView, at: number, value: number): void {
  view.setUint32(at, value, true);
  view.setUint16(at + 4, value / 2 ** 32, true);
}
