import { AulidError, describe } from '@aulid/pager';
import { isDate, isUint8Array, utf8Length } from '@aulid/platform';
import { MAX_VALUE_BYTES } from '../leaf/value.ts';

const MAX_DEPTH = 256;
/** An object is remembered if walking it took this many steps. */
const REMEMBERED_STEPS = 32;
/** A Buffer this long is measured in place, since its `toJSON` makes an array of eight times its size. */
const LONG_BUFFER = 2 ** 16;

type Scalar = string | number | boolean | null;

/**
 * Like `JSON.stringify`, but refuses what that would drop, or turn into `null` or `{}`. It also refuses a value that
 * is too long before making any of its text: a few shared members can stand for terabytes.
 */
export function stringifyExactly(value: unknown): string {
  if (!new Walk(mostBytes).fits(value) && !new Walk(exactBytes).fits(value)) {
    throw new AulidError(
      'LIMIT_EXCEEDED',
      `The JSON value is over the limit of ${MAX_VALUE_BYTES >> 20} MiB.`,
    );
  }
  return JSON.stringify(value);
}

/** A quick upper bound, which is enough for all but huge values. */
function mostBytes(scalar: Scalar): number {
  return typeof scalar === 'string' ? 6 * scalar.length + 2 : 25;
}

function exactBytes(scalar: Scalar): number {
  if (typeof scalar !== 'string') return String(scalar).length;
  if (scalar.length > MAX_VALUE_BYTES) return Infinity;
  try {
    return utf8Length(JSON.stringify(scalar));
  } catch {
    // With its escapes it is longer than any string can be.
    return Infinity;
  }
}

/** One pass over a value, which checks its members and adds up the length of their text. */
class Walk {
  readonly #bytesOf: (scalar: Scalar) => number;
  readonly #path: (string | number)[] = [];
  /** Objects already walked, by the name that their `toJSON` was given, if they have one. */
  #walked: Map<string | undefined, Map<unknown, { bytes: number; depth: number }>> | undefined;
  #bytes = 0;
  #steps = 0;

  constructor(bytesOf: (scalar: Scalar) => number) {
    this.#bytesOf = bytesOf;
  }

  /** Throws if JSON cannot hold `value`. Stops as soon as it is too long. */
  fits(value: unknown): boolean {
    this.#visit(value);
    return this.#bytes <= MAX_VALUE_BYTES;
  }

  /** Returns false for a property that is left out. It reads back as undefined, so nothing is lost. */
  #visit(input: unknown): boolean {
    const path = this.#path;
    let value = input;
    let name: string | undefined;
    this.#steps++;
    if (hasToJson(input)) {
      if (isDate(input) && Number.isNaN(input.getTime())) throw refusal(input, path);
      if (isUint8Array(input) && this.#addLongBuffer(input)) return true;
      value = input.toJSON((name = String(path.at(-1) ?? '')));
    }
    if (value === undefined && typeof path.at(-1) === 'string') return false;
    if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value))
      this.#bytes += this.#bytesOf(value as Scalar);
    else this.#visitOnce(value, input, name);
    return true;
  }

  /** `value` is what became of `input`. It is walked again only where it lies deeper than before. */
  #visitOnce(value: unknown, input: unknown, name: string | undefined): void {
    const depth = this.#path.length;
    const known = this.#walked?.get(name)?.get(input);
    if (known !== undefined && depth <= known.depth) return void (this.#bytes += known.bytes);
    const bytesBefore = this.#bytes;
    const stepsBefore = this.#steps;
    this.#visitMembers(value);
    if (depth === 0 || this.#steps - stepsBefore < REMEMBERED_STEPS) return;
    // From now on it counts as one step, so that few objects are remembered.
    this.#steps = stepsBefore;
    this.#walked ??= new Map();
    if (!this.#walked.has(name)) this.#walked.set(name, new Map());
    this.#walked.get(name)?.set(input, { bytes: this.#bytes - bytesBefore, depth });
  }

  #visitMembers(value: unknown): void {
    const path = this.#path;
    const isArray = Array.isArray(value);
    if (!isArray && Object.prototype.toString.call(value) !== '[object Object]') throw refusal(value, path);
    if (path.length === MAX_DEPTH) {
      throw new AulidError(
        'LIMIT_EXCEEDED',
        `A JSON value may be ${MAX_DEPTH} levels deep, and not circular.`,
      );
    }
    const names = isArray ? undefined : Object.keys(value as object);
    const { length } = names ?? (value as unknown[]);
    let written = 0;
    for (let index = 0; index < length && this.#bytes <= MAX_VALUE_BYTES; index++) {
      const name = names === undefined ? index : names[index];
      path.push(name);
      if (this.#visit((value as Record<string, unknown>)[name])) {
        written++;
        if (names !== undefined) this.#bytes += this.#bytesOf(name) + ':'.length;
      }
      path.pop();
    }
    this.#bytes += '[]'.length + Math.max(written - 1, 0);
  }

  #addLongBuffer(bytes: Uint8Array): boolean {
    if (bytes.length < LONG_BUFFER || bytes.constructor.name !== 'Buffer') return false;
    let length = '{"type":"Buffer","data":[]}'.length + 2 * bytes.length - 1;
    if (this.#bytes + length <= MAX_VALUE_BYTES) {
      for (let at = 0; at < bytes.length; at++) length += Number(bytes[at] > 9) + Number(bytes[at] > 99);
    }
    this.#bytes += length;
    return true;
  }
}

function hasToJson(value: unknown): value is { toJSON(name: string): unknown } {
  return typeof value === 'object' && typeof (value as { toJSON?: unknown } | null)?.toJSON === 'function';
}

function refusal(value: unknown, path: (string | number)[]): AulidError {
  const where = path.length === 0 ? '' : ` (at ${describe(path.join('.'))})`;
  return new AulidError('INVALID_VALUE', `JSON cannot hold ${describe(value)}${where}.`);
}
