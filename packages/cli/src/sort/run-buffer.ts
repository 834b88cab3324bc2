import { type Payload, checkValueSize } from '../parse/values.ts';
import { writeUtf8 } from '../utf8.ts';
import { sortRecords } from './radix.ts';
import { HEADER_BYTES, KEY_LENGTH, PAYLOAD_LENGTH, PLACE, keyLength, viewOf } from './record.ts';

const OUTPUT_BYTES = 2 ** 18;
/** The most bytes of UTF-8 that one UTF-16 code unit takes. */
const BYTES_PER_UNIT = 3;

/** Collects records off the JavaScript heap, and hands them back in the order of their keys. */
export class RunBuffer {
  /** The records, and past `#capacity` the room in which they are gathered in order. */
  readonly #bytes: Buffer;
  readonly #capacity: number;
  readonly #view: DataView;
  /** Where each record starts. */
  readonly #starts: Uint32Array;
  #count = 0;
  #used = 0;

  constructor(capacityBytes: number, capacityRecords = Math.floor(capacityBytes / HEADER_BYTES)) {
    this.#bytes = Buffer.allocUnsafeSlow(capacityBytes + OUTPUT_BYTES);
    this.#capacity = capacityBytes;
    this.#view = viewOf(this.#bytes);
    this.#starts = new Uint32Array(capacityRecords);
  }

  /** A buffer with just the room for one record. */
  static sizedFor(key: Uint8Array, payload: Payload): RunBuffer {
    checkValueSize(exactLength(payload));
    return new RunBuffer(HEADER_BYTES + key.length + exactLength(payload), 1);
  }

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  /** Adds a record, or returns false if there is no room for it. Numbers are little-endian, and text is UTF-8. */
  add(key: Uint8Array, place: number, payload: Payload): boolean {
    const bytes = this.#bytes;
    const start = this.#used;
    const payloadStart = start + HEADER_BYTES + key.length;
    const room = this.#capacity - payloadStart;
    const surelyFits = typeof payload === 'string' && payload.length * BYTES_PER_UNIT <= room;
    if (!surelyFits && exactLength(payload) > room) return false;

    let length = 8;
    if (typeof payload === 'string') length = writeUtf8(payload, bytes, payloadStart);
    else if (typeof payload === 'bigint') this.#view.setBigUint64(payloadStart, payload, true);
    else if (typeof payload === 'number') this.#view.setFloat64(payloadStart, payload, true);
    else length = payload.copy(bytes, payloadStart);
    for (let at = 0; at < key.length; at++) bytes[start + HEADER_BYTES + at] = key[at];
    this.#view.setFloat64(start + PLACE, place, true);
    this.#view.setUint32(start + PAYLOAD_LENGTH, length, true);
    this.#view.setUint16(start + KEY_LENGTH, key.length, true);
    this.#starts[this.#count++] = start;
    this.#used = payloadStart + length;
    return true;
  }

  /** Passes the sorted records to `write`, which must not keep its argument, and empties the buffer. */
  drain(write: (bytes: Uint8Array) => void): void {
    const view = this.#view;
    const starts = this.#starts.subarray(0, this.#count);
    sortRecords(view, starts);
    const output = this.#bytes.subarray(this.#capacity);
    let used = 0;
    for (let index = 0; index < starts.length; index++) {
      const start = starts[index];
      const length = HEADER_BYTES + keyLength(view, start) + view.getUint32(start + PAYLOAD_LENGTH, true);
      if (used + length > OUTPUT_BYTES) {
        write(output.subarray(0, used));
        used = 0;
      }
      if (length > OUTPUT_BYTES) {
        write(this.#bytes.subarray(start, start + length));
        continue;
      }
      // Within one buffer, a copy needs no view of its source.
      this.#bytes.copyWithin(this.#capacity + used, start, start + length);
      used += length;
    }
    write(output.subarray(0, used));
    this.#count = this.#used = 0;
  }
}

function exactLength(payload: Payload): number {
  return typeof payload === 'bigint' || typeof payload === 'number' ? 8 : Buffer.byteLength(payload);
}
