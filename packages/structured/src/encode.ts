import { AulidError, describe } from '@aulid/pager';
import { allocateBytes } from '@aulid/platform';
import { Token, Type } from 'cborg';
import {
  BIGINT_TAG,
  builtInClassOf,
  DATE_TAG,
  MAP_TAG,
  MAX_DEPTH,
  NEGATIVE_BIGINT_TAG,
  SET_TAG,
  TYPED_ARRAYS,
} from './kinds.ts';
import { NO_NAMES, type NumberedNames } from './numbered-names.ts';
import { bytesToken, textToken, TokenWriter } from './token-writer.ts';

const LONE_SURROGATE = /\p{Surrogate}/u;
const TYPED_ARRAY_TAGS = new Map<unknown, number>(Array.from(TYPED_ARRAYS, ([tag, { name }]) => [name, tag]));
/** That of `Buffer`, where there is one. */
const BYTES_PROTOTYPE: unknown = Object.getPrototypeOf(allocateBytes(0));

/** The same few property names come in value after value. */
const nameTokens = new Map<string, Token>();
const MAX_KEPT_NAMES = 1024;
const MAX_KEPT_NAME_LENGTH = 64;

/** The CBOR of `value`. Throws, with the path to it, for anything that would not come back as it is. */
export function encodeStructured(value: unknown, names = NO_NAMES): Uint8Array {
  const encoder = new Encoder(value, names);
  encoder.add(value);
  return encoder.writer.finish();
}

class Encoder {
  readonly writer: TokenWriter;
  readonly #names: NumberedNames;
  readonly #path: (string | number)[] = [];

  constructor(value: unknown, names: NumberedNames) {
    this.#names = names;
    this.writer = new TokenWriter(value);
  }

  add(value: unknown): void {
    switch (typeof value) {
      case 'string':
        return this.writer.add(this.#text(value));
      case 'number':
        if (!Number.isSafeInteger(value) || Object.is(value, -0)) return this.#token(Type.float, value);
        return this.#token(value < 0 ? Type.negint : Type.uint, value);
      case 'bigint':
        this.#token(Type.tag, value < 0n ? NEGATIVE_BIGINT_TAG : BIGINT_TAG);
        return this.writer.add(bytesToken(bigEndian(value < 0n ? ~value : value)));
      case 'boolean':
        return this.#token(value ? Type.true : Type.false, value);
      case 'undefined':
        return this.#token(Type.undefined, value);
      case 'object':
        return value === null ? this.#token(Type.null, value) : this.#addInstance(value);
      default:
        throw this.#refusal(describe(value));
    }
  }

  #addInstance(value: object): void {
    const name = builtInClassOf(value);
    if (name === 'Object') return this.#addObject(value as Record<string, unknown>);
    if (name === 'Array') return this.#addArray(value as unknown[]);
    if (name === 'Date') return this.#addDate(value as Date);
    if (name === 'Map') return this.#addMap(value as Map<unknown, unknown>);
    if (name === 'Set') return this.#addSet(value as Set<unknown>);
    const tag = TYPED_ARRAY_TAGS.get(name);
    const prototype: unknown = Object.getPrototypeOf(value);
    if (!ArrayBuffer.isView(value) || (tag === undefined && prototype !== BYTES_PROTOTYPE)) {
      const what = prototype === null ? 'an object without a prototype' : 'an instance of this class';
      throw this.#refusal(`${what}: ${describe(value)}`);
    }
    if (tag !== undefined) this.#token(Type.tag, tag);
    const { buffer, byteOffset, byteLength } = value;
    this.writer.add(
      bytesToken(byteLength > 0 ? new Uint8Array(buffer, byteOffset, byteLength) : new Uint8Array()),
    );
  }

  #addObject(object: Record<string, unknown>): void {
    const names = Object.keys(object);
    this.#assertNoSymbols(object);
    this.#begin(Type.map, names.length);
    for (const name of names) {
      this.writer.add(this.#names.tokens.get(name) ?? nameTokens.get(name) ?? this.#newName(name));
      this.#addMember(name, object[name]);
    }
  }

  #addArray(array: unknown[]): void {
    const { length } = array;
    this.#begin(Type.array, length);
    for (let position = 0; position < length; position++) {
      const element = array[position];
      if (element === undefined && !(position in array)) throw this.#refusal('an array with holes');
      this.#addMember(position, element);
    }
    this.#assertNoProperties(array, length);
  }

  #addDate(date: Date): void {
    const milliseconds = date.getTime();
    if (Number.isNaN(milliseconds)) throw this.#refusal('an invalid Date');
    this.#assertNoProperties(date);
    this.#token(Type.tag, DATE_TAG);
    this.add(milliseconds / 1000);
  }

  #addMap(map: Map<unknown, unknown>): void {
    const entries = Array.from(map);
    this.#assertNoProperties(map);
    this.#token(Type.tag, MAP_TAG);
    this.#begin(Type.map, entries.length);
    for (const [position, [key, value]] of entries.entries()) {
      this.#addMember(`keys().${position}`, key);
      this.#addMember(
        typeof key === 'string' || typeof key === 'number' ? key : `values().${position}`,
        value,
      );
    }
  }

  #addSet(set: Set<unknown>): void {
    this.#assertNoProperties(set);
    this.#token(Type.tag, SET_TAG);
    this.#addArray(Array.from(set));
  }

  #begin(type: Type, size: number): void {
    if (this.#path.length === MAX_DEPTH) {
      throw new AulidError(
        'LIMIT_EXCEEDED',
        `A structured value may be ${MAX_DEPTH} levels deep, and not circular.`,
      );
    }
    this.#token(type, size);
  }

  #addMember(name: string | number, value: unknown): void {
    this.#path.push(name);
    this.add(value);
    this.#path.pop();
  }

  #token(type: Type, value: unknown): void {
    this.writer.add(new Token(type, value));
  }

  #text(text: string): Token {
    const token = textToken(text);
    const isAscii = token.encodedBytes?.length === text.length;
    if (isAscii || !LONE_SURROGATE.test(text)) return token;
    throw this.#refusal(`text with a lone surrogate: ${describe(text)}`);
  }

  #newName(name: string): Token {
    const token = this.#text(name);
    if (name.length > MAX_KEPT_NAME_LENGTH) return token;
    if (nameTokens.size === MAX_KEPT_NAMES) nameTokens.clear();
    // A copy, since short text shares its buffer with other text.
    const kept = bytesToken(new Uint8Array(token.encodedBytes as Uint8Array), Type.string);
    nameTokens.set(name, kept);
    return kept;
  }

  #assertNoProperties(value: object, elements = 0): void {
    const extra = Object.keys(value)[elements];
    if (extra !== undefined) throw this.#refusal(`the property ${describe(extra)} of ${describe(value)}`);
    this.#assertNoSymbols(value);
  }

  #assertNoSymbols(value: object): void {
    for (const symbol of Object.getOwnPropertySymbols(value)) {
      if (Object.prototype.propertyIsEnumerable.call(value, symbol))
        throw this.#refusal(`a property named by ${describe(symbol)}`);
    }
  }

  #refusal(what: string): AulidError {
    const where = this.#path.length === 0 ? '' : ` (at ${describe(this.#path.join('.'))})`;
    return new AulidError('INVALID_VALUE', `A structured value cannot hold ${what}${where}.`);
  }
}

/** By way of hexadecimal text, which takes linear time where shifting would not. */
function bigEndian(magnitude: bigint): Uint8Array {
  const digits = magnitude === 0n ? '' : magnitude.toString(16);
  const bytes = new Uint8Array((digits.length + 1) >> 1);
  for (let at = 0, nibble = digits.length & 1; at < digits.length; at++, nibble++) {
    const code = digits.charCodeAt(at);
    bytes[nibble >> 1] |= (code < 0x61 ? code - 0x30 : code - 0x57) << (nibble & 1 ? 0 : 4);
  }
  return bytes;
}
