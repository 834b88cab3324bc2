import test from 'ava';
import { EntryList } from '@aulid/core';
import { fitByFmcd } from '../src/model/fmcd.ts';
import { fitSegments } from '../src/model/segments.ts';
import { EntrySpan } from '../src/model/entry-span.ts';

function spanOf(length, keyAt) {
  const list = new EntryList();
  for (let index = 0; index < length; index++) list.push(keyAt(BigInt(index)), index);
  return new EntrySpan(list);
}

function mostSharing(span, placeOf) {
  const counts = new Map();
  for (let index = 0; index < span.length; index++) {
    const place = placeOf(span.bound(index));
    counts.set(place, (counts.get(place) ?? 0) + 1);
  }
  return Math.max(...counts.values());
}

function conflictDegree(span) {
  const model = fitByFmcd(span, Math.ceil(span.length / 16), 64);
  return mostSharing(span, (key) => model.slotOf(key));
}

test('FMCD separates even keys completely, even where doubles cannot', (t) => {
  t.is(conflictDegree(spanOf(1000, (at) => at * 12_345n)), 1);
  t.is(conflictDegree(spanOf(1000, (at) => 2n ** 63n + at)), 1);
});

test('FMCD finds the least conflict degree, whatever the outliers', (t) => {
  t.is(conflictDegree(spanOf(1000, (at) => (at / 5n) * 2n ** 30n + (at % 5n))), 5);
  t.is(conflictDegree(spanOf(1000, (at) => (at === 999n ? 2n ** 64n - 1n : at * 100n))), 1);
});

test('FMCD separates two tight clusters', (t) => {
  t.is(conflictDegree(spanOf(1000, (at) => (at / 500n) * 2n ** 60n + at)), 500);
});

test('segments keep to their number, and no page gets more than its share', (t) => {
  const span = spanOf(20_000, (at) => at ** 4n + (at / 1000n) * 2n ** 58n);
  const segments = fitSegments(span, {
    entriesPerPage: 100,
    maxSegments: 40,
    maxEntries: 2000,
    slotsPerPage: 16,
  });
  t.true(segments.length <= 40);
  t.is(
    segments.reduce((sum, { entries }) => sum + entries.length, 0),
    20_000,
  );
  t.is(
    Math.max(...segments.map(({ entries, model }) => mostSharing(entries, (key) => model.pageOf(key)))),
    100,
  );
});

test('pages are made very sparse before one overflows, but stay fewer than a third of the entries', (t) => {
  // Two dense runs, with a gap between them as wide as 30 times both.
  const span = spanOf(1200, (at) => (at < 600n ? at : at + 36_000n));
  const fit = (entriesPerPage) => {
    const limits = { entriesPerPage, maxSegments: 1, maxEntries: 1200, slotsPerPage: 16 };
    const [{ model }] = fitSegments(span, limits);
    return { pages: model.pageCount, fullest: mostSharing(span, (key) => model.pageOf(key)) };
  };
  const [large, small] = [fit(400), fit(100)];
  t.true(large.fullest <= 400 && large.pages > 16 * 3);
  t.true(small.fullest > 100 && small.pages <= 400);
});
