import { basename } from 'node:path';
import { Option } from 'commander';
import { distinctKeys, readKeyFile } from './key-file.ts';
import { generateKeys, HARDNESSES, type Hardness } from './key-generators.ts';
import { generateText, parseReading, readWords, TEXT_GENERATORS, type Reading } from './text-keys.ts';

/** AULID's key type for each kind of key. */
export const KEY_TYPES = {
  uint64: 'uint64',
  string: 'string',
  uuid: 'uuid',
  reading: ['string', 'date'],
} as const;

export type KeyKind = keyof typeof KEY_TYPES;
export type Key = bigint | string | Reading;
export type Keys = BigUint64Array | Key[];

export interface IntegerSet {
  readonly kind: 'uint64';
  readonly integers: BigUint64Array;
}

/** Text lies outside the JavaScript heap, where millions of strings would slow each collection. */
export interface TextSet {
  readonly kind: Exclude<KeyKind, 'uint64'>;
  readonly text: Buffer;
  readonly ends: Uint32Array;
}

/** Distinct keys. It is plain data, so that it can be serialized. */
export type KeySet = IntegerSet | TextSet;

const WORDS_PREFIX = 'words:';

export function keysOption(): Option {
  const generators = [...HARDNESSES, ...Object.keys(TEXT_GENERATORS)].join(', ');
  return new Option(
    '--keys <sets...>',
    `SOSD key files, ${WORDS_PREFIX}FILE with a key on each line, or generated keys: ${generators}`,
  );
}

export function isGenerated(source: string): boolean {
  return HARDNESSES.includes(source as Hardness) || Object.hasOwn(TEXT_GENERATORS, source);
}

export function nameOf(source: string): string {
  return basename(source.replace(WORDS_PREFIX, '')).replace(/_uint(32|64)$/, '');
}

/** The sorted keys that one value of `--keys` names. `count` applies to those that are generated. */
export function loadKeySet(source: string, count: number): KeySet {
  const set = readOrGenerate(source, count);
  if (countOf(set) === 0) throw new Error(`${source} holds no keys.`);
  return set;
}

function readOrGenerate(source: string, count: number): KeySet {
  if (source.startsWith(WORDS_PREFIX)) return textSet('string', readWords(source.slice(WORDS_PREFIX.length)));
  if (!isGenerated(source)) return { kind: 'uint64', integers: distinctKeys(readKeyFile(source)) };
  if (HARDNESSES.includes(source as Hardness))
    return { kind: 'uint64', integers: generateKeys(source as Hardness, count) };
  const name = source as keyof typeof TEXT_GENERATORS;
  return textSet(TEXT_GENERATORS[name].kind, generateText(name, count));
}

export function textSet(kind: TextSet['kind'], lines: readonly string[]): TextSet {
  let end = 0;
  const ends = Uint32Array.from(lines, (line) => (end += Buffer.byteLength(line)));
  const text = Buffer.alloc(end);
  lines.forEach((line, at) => text.write(line, at === 0 ? 0 : ends[at - 1]));
  return { kind, text, ends };
}

export function countOf(set: KeySet): number {
  return set.kind === 'uint64' ? set.integers.length : set.ends.length;
}

export function lineAt({ text, ends }: TextSet, rank: number): string {
  return text.toString('utf8', rank === 0 ? 0 : ends[rank - 1], ends[rank]);
}

export function keyAt(set: KeySet, rank: number): Key {
  if (set.kind === 'uint64') return set.integers[rank];
  return set.kind === 'reading' ? parseReading(lineAt(set, rank)) : lineAt(set, rank);
}

export function keysAt(set: KeySet, ranks: Uint32Array): Keys {
  if (set.kind !== 'uint64') return Array.from(ranks, (rank) => keyAt(set, rank));
  const keys = new BigUint64Array(ranks.length);
  for (let at = 0; at < ranks.length; at++) keys[at] = set.integers[ranks[at]];
  return keys;
}
