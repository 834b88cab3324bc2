import { AulidError } from '@aulid/pager';
import { allocateBytes, encodeUtf8 } from '@aulid/platform';
import { encodeInto, Token, Type } from 'cborg';
import { leastBytesOf } from './least-bytes.ts';
import { MAX_BYTES } from './kinds.ts';

/** A token takes more memory than its bytes do, so a long value is encoded in batches. */
const BATCH_TOKENS = 4096;
/** A value that has taken this many batches is measured before it takes more. */
const UNMEASURED_BATCHES = 64;
const MAX_HEAD_BYTES = 9;

/** Has cborg write an array of tokens as it is. */
const OPTIONS = { float64: true, typeEncoders: { Array: (tokens: Token[]) => tokens } };

/** Turns the CBOR tokens of one value into bytes. */
export class TokenWriter {
  readonly #value: unknown;
  #tokens: Token[] = [];
  /** The bytes of the strings among `#tokens`. */
  #contentBytes = 0;
  readonly #batches: Uint8Array[] = [];
  #batchedBytes = 0;

  constructor(value: unknown) {
    this.#value = value;
  }

  add(token: Token): void {
    if (token.encodedBytes !== undefined) this.#addContent(token.encodedBytes.length);
    if (this.#tokens.push(token) < BATCH_TOKENS) return;
    if (this.#batches.push(this.#encodeBatch()) === UNMEASURED_BATCHES)
      assertWithinLimit(leastBytesOf(this.#value));
  }

  finish(): Uint8Array {
    const last = this.#encodeBatch();
    if (this.#batches.length === 0) return last;
    const whole = allocateBytes(this.#batchedBytes);
    let at = 0;
    for (const batch of [...this.#batches, last]) {
      whole.set(batch, at);
      at += batch.length;
    }
    return whole;
  }

  #addContent(length: number): void {
    this.#contentBytes += length;
    assertWithinLimit(this.#batchedBytes + this.#contentBytes);
  }

  #encodeBatch(): Uint8Array {
    const room = allocateBytes(this.#contentBytes + this.#tokens.length * MAX_HEAD_BYTES);
    const { written } = encodeInto(this.#tokens, room, OPTIONS);
    assertWithinLimit((this.#batchedBytes += written));
    const isFull = this.#tokens.length === BATCH_TOKENS;
    this.#tokens = [];
    this.#contentBytes = 0;
    const bytes = new Uint8Array(room.buffer, room.byteOffset, written);
    return isFull ? bytes.slice() : bytes;
  }
}

export function textToken(text: string): Token {
  assertWithinLimit(text.length);
  return bytesToken(encodeUtf8(text), Type.string);
}

export function bytesToken(bytes: Uint8Array, type = Type.bytes): Token {
  const token = new Token(type, bytes);
  token.encodedBytes = bytes;
  return token;
}

function assertWithinLimit(length: number): void {
  if (length <= MAX_BYTES) return;
  throw new AulidError('LIMIT_EXCEEDED', `A structured value may take ${MAX_BYTES / 2 ** 20} MiB.`);
}
