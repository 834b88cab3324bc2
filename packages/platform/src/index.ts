// What the engine takes from Node.js. The build of `aulid/web` puts web.ts in this file's place, so the two export the
// same names, and the contracts here hold for both. Here, bytes are `Buffer`s.
import { AsyncResource } from 'node:async_hooks';
import { Buffer } from 'node:buffer';
import { randomFillSync } from 'node:crypto';
import { isIP } from 'node:net';
import { setImmediate } from 'node:timers';
import { isDeepStrictEqual, types } from 'node:util';
import { crc32 as zlibCrc32 } from 'node:zlib';

export { describe } from './describe.ts';
export { encodeUtf8 } from './utf8.ts';

/** These also know values of another realm, such as a test runner's sandbox. */
export const { isBigInt64Array, isBigUint64Array, isDate, isFloat64Array, isTypedArray, isUint8Array } =
  types;

/** The contents are arbitrary, and the `buffer` may hold other bytes too. */
export function allocateBytes(length: number): Uint8Array {
  return Buffer.allocUnsafe(length);
}

/** The contents are arbitrary, and the `buffer` is theirs alone. */
export function allocateUnsharedBytes(length: number): Uint8Array {
  return Buffer.allocUnsafeSlow(length);
}

/** A view of the kind that the decoders below read fastest. */
export function bytesOver(buffer: ArrayBufferLike, offset: number, length?: number): Uint8Array {
  return Buffer.from(buffer, offset, length);
}

export function equalBytes(left: Uint8Array, right: Uint8Array): boolean {
  return Buffer.compare(left, right) === 0;
}

/** `previous` is the checksum of the bytes before these. The result is unsigned. */
export const crc32: (bytes: Uint8Array, previous?: number) => number = zlibCrc32;

/** They fill their `buffer`. */
export function randomBytes(length: number): Uint8Array {
  return randomFillSync(new Uint8Array(length));
}

export function utf8Length(text: string): number {
  return Buffer.byteLength(text);
}

/** Keeps a byte order mark. What is no UTF-8 becomes U+FFFD. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  return asBuffer(bytes).toString('utf8', start, end);
}

/** Gives one character for each byte, with the byte as its code. */
export function decodeLatin1(bytes: Uint8Array, start: number, end: number): string {
  return asBuffer(bytes).toString('latin1', start, end);
}

/** The reverse of `decodeLatin1`. There must be room. */
export function writeLatin1(text: string, into: Uint8Array, at: number): void {
  asBuffer(into).write(text, at, 'latin1');
}

export function toHex(bytes: Uint8Array, start: number, end: number): string {
  return asBuffer(bytes).toString('hex', start, end);
}

/** 4 or 6, or 0 if the text is no IP address. The text has no zone, such as %eth0. */
export const ipVersion: (text: string) => number = isIP;

/** Compares values that JSON can hold. The order of an object's members does not matter. */
export const isDeepEqual: (left: unknown, right: unknown) => boolean = isDeepStrictEqual;

/** Runs `action` before the next turn of the event loop, once the callers that are ready to go on have done so. */
export function afterCurrentWork(action: () => void): void {
  process.nextTick(action);
}

/** Runs `action` in the next turn of the event loop, without the delay of a timer. */
export function inNextTurn(action: () => void): void {
  setImmediate(action);
}

/** For an `action` that runs later, and should still see its caller's `AsyncLocalStorage`. */
export function inCallersContext<T>(action: () => T): () => T {
  const resource = new AsyncResource('AULID');
  return () => resource.runInAsyncScope(action);
}

/** A timer that does not keep the program alive. Returns the function that cancels it. */
export function startIdleTimer(action: () => void, milliseconds: number): () => void {
  const timer = setTimeout(action, milliseconds);
  // A test runner's timers may be plain numbers.
  timer.unref?.();
  return () => clearTimeout(timer);
}

let neverNotified: Int32Array | undefined;

/** Blocks the thread. */
export function sleep(milliseconds: number): void {
  Atomics.wait((neverNotified ??= new Int32Array(new SharedArrayBuffer(4))), 0, 0, milliseconds);
}

function asBuffer(bytes: Uint8Array): Buffer {
  return bytes instanceof Buffer ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
