import { SocketAddress } from 'node:net';
import { encodeUtf8 } from '@aulid/pager';
import type { SubjectKeys } from './subject.ts';

/**
 * A key in a form that `<` compares. A date is its milliseconds. Keys of any length become hexadecimal digits, with a
 * space after each element of a tuple: the model's own idea of their order, which shares no code with the library.
 */
export type Ordinal = bigint | number | string;

interface Sample {
  readonly key: unknown;
  readonly ordinal: string;
}

const MIDDLE_RAW = 2n ** 63n;
const MAX_DATE = 8_640_000_000_000_000n;

/** One for each hexadecimal digit. They include what encodings stumble over, and what UTF-16 orders differently. */
const CHARACTERS = [...'\0\x01\x02 ./09Aaz\x7f\xe9\u20ac\uffff\u{1f600}'];
const BYTES = [0, 1, 2, 3, 4, 5, 6, 7, 0x7f, 0x80, 0x81, 0xfb, 0xfc, 0xfd, 0xfe, 0xff];

/** Turns unsigned 64-bit numbers into keys of one type, and keys into ordinals and back. */
export class KeySamples {
  readonly #type: SubjectKeys;
  readonly #keys = new Map<Ordinal, unknown>();
  readonly #ordinals = new Map<string, Ordinal>();

  constructor(type: SubjectKeys) {
    this.#type = type;
  }

  ordinalFor(raw: bigint): Ordinal {
    if (isNumber(this.#type)) return numberFor(raw, this.#type);
    const { key, ordinal } = sampleFor(raw, this.#type);
    this.#keys.set(ordinal, key);
    this.#ordinals.set(fingerprintOf(key), ordinal);
    return ordinal;
  }

  keyOf(ordinal: Ordinal): unknown {
    return typeof ordinal === 'string' ? this.#keys.get(ordinal) : this.fromColumn(ordinal);
  }

  /** A key that was never made here gets an ordinal that no pair has. */
  ordinalOf(key: unknown): Ordinal {
    if (isNumber(this.#type)) return key instanceof Date ? key.getTime() : (key as Ordinal);
    return this.#ordinals.get(fingerprintOf(key)) ?? `unknown: ${fingerprintOf(key)}`;
  }

  fromColumn(item: unknown): unknown {
    return this.#type === 'date' ? new Date(item as number) : item;
  }

  /** The first half of a key, and what the ordinals of all keys with that prefix start with. */
  prefixOf(ordinal: Ordinal): { prefix: unknown; ordinal: string } | undefined {
    const key = this.keyOf(ordinal);
    if (Array.isArray(key))
      return { prefix: key.slice(0, 1), ordinal: leadingElement(ordinal as string, key[0]) };
    if (this.#type !== 'string' && this.#type !== 'bytes') return undefined;
    const half = <T>(items: T[]): T[] => items.slice(0, items.length >> 1);
    const prefix =
      typeof key === 'string' ? half([...key]).join('') : Buffer.from(half([...(key as Buffer)]));
    return { prefix, ordinal: hexOf(prefix) };
  }
}

function isNumber(type: SubjectKeys): type is 'uint64' | 'int64' | 'float64' | 'date' {
  return type === 'uint64' || type === 'int64' || type === 'float64' || type === 'date';
}

function numberFor(raw: bigint, type: SubjectKeys): bigint | number {
  if (type === 'uint64') return raw;
  const signed = BigInt.asIntN(64, raw);
  if (type === 'int64') return signed;
  if (type === 'date') return Number(signed % (MAX_DATE + 1n));
  if (raw === MIDDLE_RAW || raw === MIDDLE_RAW - 1n) return signed < 0n ? -Infinity : Infinity;
  return Number(signed) / 1024;
}

/** Near numbers give near keys. Zeros at the end are left off, so that one key can be the start of another. */
function sampleFor(raw: bigint, type: SubjectKeys, digitCount = 16): Sample {
  const hex = raw.toString(16).padStart(16, '0').slice(-digitCount);
  if (typeof type !== 'string') return tupleFor(hex, type);
  if (type === 'string' || type === 'bytes') {
    const digits = Array.from(hex.replace(/0{1,3}$|^0+$/, ''), (digit) => parseInt(digit, 16));
    const key =
      type === 'string'
        ? digits.map((digit) => CHARACTERS[digit]).join('')
        : Buffer.from(digits.map((digit) => BYTES[digit]));
    return { key, ordinal: hexOf(key) };
  }
  if (type === 'uuid') {
    const ordinal = hex.padEnd(32, hex.at(-1));
    return { key: ordinal.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'), ordinal };
  }
  if (type === 'boolean') return { key: raw % 2n === 1n, ordinal: String(raw % 2n) };
  if (type === 'ip') return addressFor(hex.padStart(16, '0'));
  // Within a tuple, a number is small, and as often negative as not.
  const signed = BigInt.asIntN(48, raw) - (type === 'uint64' ? -(2n ** 47n) : 8n);
  const keys = { uint64: signed, int64: signed, float64: Number(signed) / 4, date: new Date(Number(signed)) };
  return { key: keys[type], ordinal: (signed + 2n ** 50n).toString(16).padStart(16, '0') };
}

/** Each element gets its share of the digits. */
function tupleFor(hex: string, types: readonly SubjectKeys[]): Sample {
  const share = Math.ceil(hex.length / types.length);
  const elements = types.map((type, index) =>
    sampleFor(BigInt(`0x0${hex.slice(index * share, (index + 1) * share)}`), type, share),
  );
  return {
    key: elements.map(({ key }) => key),
    ordinal: elements.map(({ ordinal }) => `${ordinal} `).join(''),
  };
}

function leadingElement(ordinal: string, element: unknown): string {
  const spacesOf = (key: unknown): number =>
    Array.isArray(key) ? key.reduce((sum, each) => sum + spacesOf(each), 1) : 1;
  return `${ordinal.split(' ').slice(0, spacesOf(element)).join(' ')} `;
}

/** Small numbers give IPv4 addresses. */
function addressFor(hex: string): Sample {
  if (hex.startsWith('00000000')) {
    return {
      key: Buffer.from(hex.slice(8), 'hex').join('.'),
      ordinal: `ffff${hex.slice(8)}`.padStart(32, '0'),
    };
  }
  const ordinal = `${hex.slice(0, 8)}${'0'.repeat(16)}${hex.slice(8)}`;
  return {
    key: new SocketAddress({ family: 'ipv6', address: ordinal.replace(/.{4}(?!$)/g, '$&:') }).address,
    ordinal,
  };
}

function fingerprintOf(key: unknown): string {
  return JSON.stringify(key, (_name, value) => (typeof value === 'bigint' ? `${value}n` : value));
}

function hexOf(key: string | Uint8Array): string {
  return Buffer.from(typeof key === 'string' ? encodeUtf8(key) : key).toString('hex');
}
