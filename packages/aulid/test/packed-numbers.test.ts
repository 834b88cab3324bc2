// The three ways in which a group stores its bounds, each held to a plain array.
import assert from 'node:assert/strict';
import test from 'ava';
import { ByteKey } from '@aulid/core';
import { randomBits, sequence } from '../../../test/index/support.ts';
import { NARROW_WIDTH } from '../src/one-read/bit-fields.ts';
import * as buckets from '../src/one-read/packed-buckets.ts';
import * as line from '../src/one-read/packed-line.ts';
import * as list from '../src/one-read/packed-list.ts';

const CASES = 400;
const AT = 3;

/** Bytes that are all ones, so that a read past the end shows. */
const dirtyView = () => new DataView(new Uint8Array(40_000).fill(0xff).buffer);

function chooser(seed) {
  const bits = randomBits(seed);
  return (limit) => Number(bits(53)) % limit;
}

/** Numbers up to 0, with gaps that are even, uneven or absent. */
function ascending(below, maxGapBits) {
  const [least, gapBits] = [below(2) * below(3000), below(maxGapBits)];
  const isUneven = below(2) === 0;
  let number = 0;
  const numbers = sequence(
    1 + below(255),
    () => (number += least + below(2 ** (isUneven ? below(gapBits + 1) : gapBits))),
  );
  return numbers.map((each) => each - number).filter((each) => each > -(2 ** 30));
}

function assertSearches(numbers, search) {
  const depths = [0, 2 ** 30, ...numbers.flatMap((number) => [-1 - number, 0 - number, 1 - number])];
  for (const depth of depths.filter((each) => each >= 0)) {
    const index = numbers.findIndex((number) => number >= -depth);
    assert.equal(search(depth), numbers[index] + depth === 0 && index < numbers.length - 1 ? ~index : index);
  }
}

test('a line gives back its numbers, and finds each', (t) => {
  const below = chooser(1);
  const widths = new Set();
  for (let round = 0; round < CASES; round++) {
    const [numbers, view] = [ascending(below, 20), dirtyView()];
    const fitted = line.fitLine(numbers);
    const end = line.writeLine(view, AT, numbers, fitted);
    assert.equal(end, AT + line.lineBytes(numbers.length, fitted.width));
    assert.deepEqual(
      [end, end - 1].map((each) => line.isLine(view, AT, numbers.length, each)),
      [true, false],
    );
    assert.deepEqual(line.readLine(view, AT, numbers.length, 0), numbers);
    if (fitted.width > NARROW_WIDTH) continue;
    assertSearches(numbers, (depth) => line.searchLine(view, AT, numbers.length, depth));
    widths.add(fitted.width);
  }
  t.true(widths.has(0) && widths.has(NARROW_WIDTH));
});

test('a line holds page numbers in any order, and a run of them in no bits', (t) => {
  const below = chooser(2);
  const runs = [sequence(64, (_, at) => 7 + at), sequence(64, (_, at) => 2 ** 31 - 1 - 3 * at)];
  const scattered = sequence(CASES, () =>
    sequence(1 + below(255), () => 1 + below(2 ** (1 + below(31)) - 1)),
  );
  for (const pages of [...runs, [1, 2 ** 31 - 1, 1, 2 ** 31 - 1], ...scattered]) {
    const view = dirtyView();
    const end = line.writeLine(view, AT, pages, line.fitLine(pages));
    assert.ok(line.isLine(view, AT, pages.length, end));
    assert.deepEqual(
      pages.map((_, at) => pages.at(-1) + line.fromLast(view, AT, pages.length, at)),
      pages,
    );
  }
  t.deepEqual(
    runs.map((pages) => line.fitLine(pages).width),
    [0, 0],
  );
});

test('buckets give back their numbers, and find each', (t) => {
  const below = chooser(3);
  const widths = new Set();
  for (let round = 0; round < CASES; round++) {
    const [numbers, view] = [ascending(below, 27), dirtyView()];
    const width = buckets.bucketWidth(numbers);
    const end = AT + buckets.bucketsBytes(numbers, width);
    buckets.writeBuckets(view, AT, numbers, width);
    assert.equal(view.getUint8(end), 0xff);
    assert.deepEqual(
      [end, end - 1].map((each) => buckets.areBuckets(view, AT, numbers.length, each)),
      [true, false],
    );
    assert.deepEqual(buckets.readBuckets(view, AT, numbers.length), numbers);
    assertSearches(numbers, (depth) => buckets.searchBuckets(view, AT, numbers.length, depth));
    widths.add(width);
  }
  t.true(widths.has(0) && widths.has(NARROW_WIDTH));
});

test('a list gives back its strings, and finds each', (t) => {
  const below = chooser(4);
  const letters = (count) => sequence(count, () => '\0a\xff'[below(3)]).join('');
  let searches = 0;
  for (let round = 0; round < CASES; round++) {
    const stem = letters(below(300));
    const any = () => stem.slice(0, below(2) ? below(stem.length + 1) : stem.length) + letters(below(18));
    const [texts, view] = [[...new Set(sequence(below(40), any))].sort(), dirtyView()];
    const end = AT + list.listBytes(texts, texts.length);
    list.writeList(view, AT, texts, texts.length);
    assert.deepEqual(
      [end, end + 1].map((each) => list.isList(view, AT, texts.length, each)),
      [true, false],
    );
    const source = Buffer.from(view.buffer).toString('latin1', AT, end);
    assert.deepEqual(list.readList(view, AT, texts.length, source), texts);
    for (const sought of texts.flatMap((text) => [text, `${text}\0`, text.slice(0, -1), any()])) {
      const found = list.searchList(view, AT, texts.length, new ByteKey().set(`xy${sought}`), 2);
      assert.equal(found, texts.filter((text) => text < sought).length);
      searches++;
    }
  }
  t.true(searches > 10_000);
});
