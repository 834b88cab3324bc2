import { EncodedValue } from '@aulid/core';
import type { AnyValueType } from 'aulid';
import type { ScratchFile } from '../storage/scratch-file.ts';
import { HEADER_BYTES, PAYLOAD_LENGTH, PLACE, compareKeys, keyLength, keyWord, viewOf } from './record.ts';

/** A stretch of the scratch file that holds records in order. */
export interface Run {
  start: number;
  end: number;
}

/**
 * Walks the records of one run through a window on the file. It starts before the first. A window's memory is
 * never reused, so keys and values can be handed out without a copy.
 */
export class RunCursor {
  readonly #file: ScratchFile;
  readonly #end: number;
  readonly #windowBytes: number;
  #window = Buffer.alloc(0);
  #memory = this.#window.buffer;
  #view = viewOf(this.#window);
  #windowOffset = 0;
  #nextOffset: number;
  /** Where the current record and its payload start in the window. */
  #position = 0;
  #payloadStart = 0;
  #payloadLength = 0;
  /** The first eight bytes of the key, which settle most comparisons. */
  #high = 0;
  #low = 0;

  constructor(file: ScratchFile, run: Run, windowBytes: number) {
    this.#file = file;
    this.#nextOffset = run.start;
    this.#end = run.end;
    this.#windowBytes = windowBytes;
  }

  get place(): number {
    return this.#view.getFloat64(this.#position + PLACE, true);
  }

  key(): Uint8Array {
    const start = this.#position + HEADER_BYTES;
    return new Uint8Array(this.#memory, start, this.#payloadStart - start);
  }

  /** A payload that overhangs the window is read only now, so a merge holds one large value at a time. */
  value(type: AnyValueType): bigint | number | Uint8Array | EncodedValue {
    const start = this.#payloadStart;
    if (type === 'uint64') return this.#view.getBigUint64(start, true);
    if (type === 'int64') return this.#view.getBigInt64(start, true);
    if (type === 'float64') return this.#view.getFloat64(start, true);
    const length = this.#payloadLength;
    const isInWindow = start + length <= this.#window.length;
    const bytes = isInWindow
      ? new Uint8Array(this.#memory, start, length)
      : this.#read(this.#windowOffset + start, length);
    return type === 'bytes' ? bytes : new EncodedValue(bytes);
  }

  /** Moves to the next record, or returns false if there is none. */
  advance(): boolean {
    const offset = this.#nextOffset;
    if (offset === this.#end) return false;
    this.#cover(offset, HEADER_BYTES);
    const headBytes = HEADER_BYTES + keyLength(this.#view, offset - this.#windowOffset);
    this.#cover(offset, headBytes + 8);
    const position = (this.#position = offset - this.#windowOffset);
    this.#high = keyWord(this.#view, position, 0);
    this.#low = keyWord(this.#view, position, 4);
    this.#payloadStart = position + headBytes;
    this.#payloadLength = this.#view.getUint32(position + PAYLOAD_LENGTH, true);
    this.#nextOffset = offset + headBytes + this.#payloadLength;
    return true;
  }

  /** Of two equal keys, the one in the earlier run came first in the input. */
  precedes(other: RunCursor): boolean {
    if (this.#high !== other.#high) return this.#high < other.#high;
    if (this.#low !== other.#low) return this.#low < other.#low;
    return (
      (compareKeys(this.#view, this.#position, other.#view, other.#position, 8) || this.#end - other.#end) < 0
    );
  }

  #cover(offset: number, length: number): void {
    if (offset + length <= this.#windowOffset + this.#window.length) return;
    this.#window = this.#read(offset, Math.max(length, this.#windowBytes));
    this.#memory = this.#window.buffer;
    this.#view = viewOf(this.#window);
    this.#windowOffset = offset;
  }

  #read(offset: number, length: number): Buffer<ArrayBuffer> {
    const bytes = Buffer.allocUnsafeSlow(length);
    this.#file.read(offset, bytes);
    return bytes;
  }
}
