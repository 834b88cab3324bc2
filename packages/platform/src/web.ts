// What the engine takes from browsers and edge runtimes. index.ts states the contracts. Here, bytes are plain
// `Uint8Array`s, each with a `buffer` of its own, so that sending one to another thread sends nothing else.
import CRC32 from 'crc-32';

export { dequal as isDeepEqual } from 'dequal/lite';
export { describe } from './describe.ts';
export { encodeUtf8 } from './utf8.ts';

/** `String.fromCharCode` takes its codes on the stack. */
const MAX_ARGUMENTS = 8192;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const IPV4 = /^((25[0-5]|(2[0-4]|1\d|[1-9]?)\d)(\.(?!$)|$)){4}$/;

export function isTypedArray(value: unknown): value is Uint8Array {
  return typedArrayName(value) !== undefined;
}

export function isUint8Array(value: unknown): value is Uint8Array {
  return typedArrayName(value) === 'Uint8Array';
}

export function isBigInt64Array(value: unknown): value is BigInt64Array {
  return typedArrayName(value) === 'BigInt64Array';
}

export function isBigUint64Array(value: unknown): value is BigUint64Array {
  return typedArrayName(value) === 'BigUint64Array';
}

export function isFloat64Array(value: unknown): value is Float64Array {
  return typedArrayName(value) === 'Float64Array';
}

export function isDate(value: unknown): value is Date {
  return typeof value === 'object' && Object.prototype.toString.call(value) === '[object Date]';
}

export function allocateBytes(length: number): Uint8Array {
  return new Uint8Array(length);
}

export { allocateBytes as allocateUnsharedBytes };

export function bytesOver(buffer: ArrayBufferLike, offset: number, length?: number): Uint8Array {
  return new Uint8Array(buffer, offset, length);
}

export function equalBytes(left: Uint8Array, right: Uint8Array): boolean {
  if (left.length !== right.length) return false;
  for (let at = 0; at < left.length; at++) if (left[at] !== right[at]) return false;
  return true;
}

export function crc32(bytes: Uint8Array, previous = 0): number {
  return CRC32.buf(bytes, previous) >>> 0;
}

export function randomBytes(length: number): Uint8Array {
  return crypto.getRandomValues(new Uint8Array(length));
}

export function utf8Length(text: string): number {
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.codePointAt(at) as number;
    length += code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    if (code >= 0x10000) at++;
  }
  return length;
}

export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  return decoder.decode(bytes.subarray(start, end));
}

/** Not by `TextDecoder`, whose "latin1" is Windows-1252. */
export function decodeLatin1(bytes: Uint8Array, start: number, end: number): string {
  let text = '';
  for (let at = start; at < end; at += MAX_ARGUMENTS) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, Math.min(at + MAX_ARGUMENTS, end)));
  }
  return text;
}

export function writeLatin1(text: string, into: Uint8Array, at: number): void {
  for (let index = 0; index < text.length; index++) into[at + index] = text.charCodeAt(index);
}

export function toHex(bytes: Uint8Array, start: number, end: number): string {
  let text = '';
  for (let at = start; at < end; at++) text += (0x100 | bytes[at]).toString(16).slice(1);
  return text;
}

/** Not by `URL`, whose parsers differ on what they let pass. */
export function ipVersion(text: string): number {
  if (IPV4.test(text)) return 4;
  const halves = text.replace(/(?<=:)[\d.]+$/, (tail) => (IPV4.test(tail) ? '0:0' : tail)).split('::');
  const groups = halves.flatMap((half) => (half === '' ? [] : half.split(':')));
  const isComplete = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return isComplete && groups.every((group) => /^[\da-f]{1,4}$/i.test(group)) ? 6 : 0;
}

export function afterCurrentWork(action: () => void): void {
  queueMicrotask(action);
}

export function inNextTurn(action: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    action();
  };
  port2.postMessage(undefined);
}

export function inCallersContext<T>(action: () => T): () => T {
  return action;
}

export function startIdleTimer(action: () => void, milliseconds: number): () => void {
  const timer = setTimeout(action, milliseconds);
  return () => clearTimeout(timer);
}

/** `Atomics.wait` would need special headers. */
export function sleep(milliseconds: number): void {
  for (const end = performance.now() + milliseconds; performance.now() < end;);
}

function typedArrayName(value: unknown): string | undefined {
  const name = ArrayBuffer.isView(value) ? (value as Uint8Array)[Symbol.toStringTag] : undefined;
  return (name as string) === 'DataView' ? undefined : name;
}
