import { deepStrictEqual, ok, strictEqual } from 'node:assert';
import type { Pairing } from './pairing.ts';
import type { Ordinal } from './key-samples.ts';
import type { ModelPair } from './sorted-model.ts';
import type { Scan, Write } from './steps.ts';
import { applyWrite, deletePair } from './writes.ts';

const GET_MANY_KEYS = 40;

export function expectGet(pairing: Pairing, key: Ordinal): void {
  deepStrictEqual(
    pairing.subject.get(pairing.key(key)),
    pairing.model.within({ gte: key, lte: key }).at(0)?.value,
  );
}

export function expectNeighbours(pairing: Pairing, ordinal: Ordinal): void {
  const { subject, model } = pairing;
  const key = pairing.key(ordinal);
  const values = model.within({ gte: ordinal, lte: ordinal }).map(({ value }) => value);
  strictEqual(subject.has(key), values.length > 0);
  deepStrictEqual([...subject.getAll(key)], values);
  deepStrictEqual(subject.floor(key), pairing.pair(model.within({ lte: ordinal }).at(-1)));
  deepStrictEqual(subject.ceiling(key), pairing.pair(model.within({ gte: ordinal }).at(0)));
  deepStrictEqual(subject.first(), pairing.pair(model.pairs.at(0)));
  deepStrictEqual(subject.last(), pairing.pair(model.pairs.at(-1)));
  expectGetMany(pairing, ordinal);
  expectPrefix(pairing, ordinal);
}

function expectGetMany(pairing: Pairing, ordinal: Ordinal): void {
  const { model } = pairing;
  const stride = Math.ceil(model.pairs.length / GET_MANY_KEYS);
  const keys = [
    ordinal,
    ...model.pairs.filter((_, index) => index % stride === 0).map(({ key }) => key),
  ].reverse();
  const expected = keys.map((key) => model.within({ gte: key, lte: key }).at(0)?.value);
  const subject = pairing.having('getMany');
  if (subject !== undefined) deepStrictEqual(subject.getMany(keys.map((key) => pairing.key(key))), expected);
}

function expectPrefix(pairing: Pairing, ordinal: Ordinal): void {
  const start = pairing.keys.prefixOf(ordinal);
  if (start === undefined) return;
  const { prefix } = start;
  const expected = pairing.model.pairs.filter(({ key }) => String(key).startsWith(start.ordinal));
  pairing.expectPairs(pairing.subject.range({ prefix }), expected);
  pairing.expectPairs(pairing.subject.range({ prefix, reverse: true }), expected.toReversed());
}

export function expectRange(
  pairing: Pairing,
  scan: Scan,
  limit: number | undefined,
  batchSize: number,
): void {
  const bounds = pairing.resolveAll(scan.bounds);
  const options = { ...pairing.bounds(bounds), reverse: scan.reverse, limit };
  const within = pairing.model.within(bounds);
  const expected = (scan.reverse ? within.reverse() : within).slice(0, limit);
  pairing.expectPairs(pairing.subject.range(options), expected);
  const rows = [...pairing.subject.columns({ ...options, batchSize })].flatMap(({ keys, values }) =>
    Array.from(keys, (key, row): [unknown, unknown] => [pairing.keys.fromColumn(key), values[row]]),
  );
  pairing.expectPairs(rows, expected);

  const subject = pairing.having('count', 'keys');
  if (subject === undefined) return;
  strictEqual(subject.count(pairing.bounds(bounds)), within.length);
  pairing.expectPairs(
    Array.from(subject.keys(options), (key, row) => [key, expected[row]?.value]),
    expected,
  );
}

/**
 * After every `stride` pairs, makes the next write, and at times deletes the pair in hand. Each pair that the scan gives
 * must be there at the time and follow the one before, and none that is there throughout may be missed.
 */
export function expectScanWhileWriting(
  pairing: Pairing,
  scan: Scan,
  stride: number,
  writes: readonly Write[],
): void {
  const { subject, model } = pairing;
  const bounds = pairing.resolveAll(scan.bounds);
  const unseen = new Set(model.within(bounds).map(({ id }) => id));
  let previous: ModelPair | undefined;
  let taken = 0;
  for (const found of subject.range({ ...pairing.bounds(bounds), reverse: scan.reverse })) {
    const key = pairing.keys.ordinalOf(found[0]);
    const pair = model.within({ ...bounds, gte: key, lte: key }).find((each) => pairing.isPair(found, each));
    ok(pair, `The scan gave a pair that is not there, for the key ${key}.`);
    ok(pair.key >= (bounds.gte ?? key) && pair.key <= (bounds.lte ?? key), `${key} is out of bounds.`);
    const [lower, upper] = scan.reverse ? [pair, previous] : [previous, pair];
    const isInOrder =
      !lower || !upper || lower.key < upper.key || (lower.key === upper.key && lower.id < upper.id);
    ok(isInOrder, `The scan went back or repeated a pair, at the key ${key}.`);
    unseen.delete(pair.id);
    previous = pair;

    const write = ++taken % stride === 0 ? writes.at(taken / stride - 1) : undefined;
    if (write === undefined) continue;
    if (taken % 2 === 0) deletePair(pairing, pair);
    applyWrite(pairing, write);
  }
  const missed = model.pairs.find(({ id }) => unseen.has(id));
  ok(missed === undefined, `The scan missed a pair of the key ${missed?.key}.`);
}
