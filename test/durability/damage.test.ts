import assert from 'node:assert/strict';
import test from 'ava';
import { Random } from '@aulid/backends';
import { AulidError, faultBackend, upgrade } from 'aulid';
import { LONG, samePairs, sameValue } from './script.ts';
import { backendWith, kindOf, PAGE_SIZE, partsOf, SPECIMENS } from './specimens.ts';

const REFUSALS = ['CORRUPT', 'NOT_AN_INDEX', 'UNSUPPORTED_VERSION'];

/** Runs assertions on a damaged index. Returns the error if it refuses, and `undefined` if it answers rightly. */
function refusal(action) {
  try {
    return void action();
  } catch (error) {
    if (error instanceof AulidError && REFUSALS.includes(error.code)) return error;
    throw error;
  }
}

/** Each lookup and scan must be right or refuse. Returns the refusal of `open` or `check`, if any. */
function examine({ script, steps }, files, readOnly) {
  return refusal(() => {
    const file = script.open(backendWith(files), { readOnly });
    for (const [name, pairs] of script.states[steps]) {
      const index = () => file.index?.(name) ?? file;
      for (let at = 0; at < pairs.length; at += 7) {
        const [key, value, rank] = pairs[at];
        if (pairs[at - 1]?.[2] !== rank) refusal(() => assert.ok(sameValue(index().get(key), value)));
      }
      refusal(() => assert.ok(samePairs([...index().range({ reverse: true })].reverse(), pairs)));
    }
    script.verify(file, steps);
  });
}

function flipped(bytes, page, random, usedBytes = PAGE_SIZE) {
  const offset = page * PAGE_SIZE + random.below(usedBytes);
  return bytes.with(offset, bytes[offset] ^ (1 << random.below(8)));
}

const specimens = Object.entries(SPECIMENS).map(([name, make]) => [name, make()]);

const KINDS = {
  1: [0, 1, 2, 16, 17, 31, 32, 48, 49, 50, 51],
  2: [0, 1, 2, 18, 19, 20, 21, 30, 31, 32, 33, 49, 50, 51, 52, 53],
};

for (const version of [1, 2]) {
  test(`a flipped bit in any page in use is reported with that page, in every kind of page: version ${version}`, (t) => {
    const kinds = new Set();
    const random = new Random(1);
    for (const [name, specimen] of specimens.filter(([, each]) => each.version === version)) {
      const { data } = specimen.closed;
      const [index] = specimen.script.indexesOf(specimen.script.open(backendWith({ data }))).values();
      const { free } = index.stats().pages;
      for (let round = 0; round < (LONG ? 100 : 2); round++) {
        let unnoticed = 0;
        for (let page = 0; page < data.length / PAGE_SIZE; page++) {
          const error = examine(specimen, { data: flipped(data, page, random) }, round % 2 === 0);
          if (error === undefined) unnoticed++;
          else kinds.add(kindOf(data, page));
          if (error && page > 0) t.regex(error.message, new RegExp(`page ${page} `));
        }
        t.true(unnoticed <= free, name);
      }
    }
    t.deepEqual(
      [...kinds].sort((left, right) => left - right),
      KINDS[version],
    );
  });
}

test('an upgrade of a file with a flipped bit is right, or is refused and changes nothing', (t) => {
  const random = new Random(4);
  const outcomes = new Set();
  const sources = specimens.filter(
    ([name, { version }]) => version === 1 && (LONG || name.includes('overflow')),
  );
  for (const [, { script, steps, closed }] of sources) {
    for (let page = 0; page < closed.data.length / PAGE_SIZE; page++) {
      const data = flipped(closed.data, page, random);
      const backend = faultBackend(backendWith({ data }));
      const error = refusal(() => upgrade(backend));
      if (error) assert.deepEqual([backend.contents('data'), backend.contents('log')], [data, undefined]);
      else script.verify(script.open(backend), steps);
      outcomes.add(error ? 'refused' : 'right');
    }
  }
  t.is(outcomes.size, 2);
});

test('a flipped bit in the new file of an interrupted upgrade gives no wrong answer, and spares the old file', (t) => {
  const [, specimen] = specimens[0];
  const random = new Random(5);
  for (const writes of [1, 2]) {
    const backend = faultBackend(backendWith(specimen.closed));
    backend.inject({
      kind: 'kill',
      when: ({ type, file }) => type === 'write' && file === 'data',
      at: writes,
    });
    t.throws(() => upgrade(backend), { code: 'IO' });
    const [data, log] = [backend.contents('data'), backend.contents('log')];
    for (let page = 0; page < log.length / PAGE_SIZE; page++) {
      const files = { data, log: flipped(log, page, random) };
      examine(specimen, files, true);
      const damaged = backendWith(files);
      const reopen = () => {
        using file = specimen.script.open(damaged);
        specimen.script.verify(file, specimen.steps);
      };
      const error = refusal(reopen);
      // Until the second write, the data file is the old one.
      if (writes > 1) continue;
      t.is(error === undefined, page === 0, `page ${page}`);
      reopen();
    }
  }
});

for (const [name, specimen] of specimens) {
  const { script, steps, killed, closed } = specimen;

  test(`a page written in another's place gives no wrong answer: ${name}`, (t) => {
    const random = new Random(2);
    const pages = closed.data.length / PAGE_SIZE;
    let refusals = 0;
    for (let page = 0; page < pages; page++) {
      const source = ((page + 1 + random.below(pages - 1)) % pages) * PAGE_SIZE;
      const data = closed.data.slice().copyWithin(page * PAGE_SIZE, source, source + PAGE_SIZE);
      if (examine(specimen, { data }, page % 2 === 0)) refusals++;
    }
    t.true(refusals > pages / 3);
  });

  test(`a data file cut at any length is refused: ${name}`, (t) => {
    for (let length = 1; length < closed.data.length; length += length < 20 ? 1 : 128 - (length % 128)) {
      t.truthy(examine(specimen, { data: closed.data.subarray(0, length) }, length % 3 === 0));
    }
    for (let length = 256; length < killed.data.length; length += 256) {
      t.notThrows(() =>
        examine(specimen, { ...killed, data: killed.data.subarray(0, length) }, length % 3 === 0),
      );
    }
  });

  test(`a flipped bit in the log is reported, unless it is in the last commit: ${name}`, (t) => {
    const random = new Random(3);
    const parts = partsOf(killed.log);
    const startOfLast = parts.findLastIndex(({ type }) => type === 'record');
    const endOfOthers = parts.findLastIndex(({ type }, at) => at < startOfLast && type !== 'image');
    for (const { page, usedBytes } of parts) {
      const backend = backendWith({ ...killed, log: flipped(killed.log, page, random, usedBytes) });
      const reopen = () => script.open(backend, { readOnly: page % 2 === 0 });
      if (page <= endOfOthers) t.throws(reopen, { code: 'CORRUPT' });
      else script.verify(reopen(), steps - 1);
    }
  });

  test(`a log cut at any length gives a whole commit: ${name}`, (t) => {
    for (let length = 0; length <= killed.log.length; length += 384) {
      const file = script.open(backendWith({ ...killed, log: killed.log.subarray(0, length) }));
      t.notThrows(() => script.verify(file, 0, steps));
    }
  });
}
