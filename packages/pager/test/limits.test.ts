import test from 'ava';
import { memoryBackend, Random } from '@aulid/backends';
import { FILE_VERSIONS, openStore } from '@aulid/pager';
import { emptySuperblock } from '../src/format/commit-record.ts';
import { FreeMap } from '../src/space/free-map.ts';
import { MAX_CHANGED_PAGES } from '../src/transaction/savepoint.ts';
import { Workspace } from '../src/transaction/workspace.ts';
import { KIND } from './slots.ts';

test('an allocation takes the lowest extent that is long enough, also across words and groups', (t) => {
  const random = new Random(1);
  const store = openStore(memoryBackend(), { schema: 'extents', pageSize: 512 });
  const { pages } = store;
  store.transaction(() => {
    // Three groups of 3,840 pages. The first page freed in a group becomes its bitmap.
    const isFree = new Array(pages.allocate(11_000) + 11_000).fill(false);
    const bitmaps = [100, 5000, 9000];
    for (const number of bitmaps) pages.free(number);
    for (let step = 0; step < 3000; step++) {
      const count = 1 + random.below([2, 8, 40, 100][random.below(4)]);
      if (random.chance(0.6)) {
        const first = random.chance(0.1)
          ? 3840 * (1 + random.below(2)) - random.below(60)
          : 2 + random.below(10_800);
        for (let number = first; number < first + count; number++) {
          if (isFree[number] || bitmaps.includes(number)) continue;
          pages.free(number);
          isFree[number] = true;
        }
      } else {
        let run = 0;
        const last = isFree.findIndex((free) => (run = free ? run + 1 : 0) === count);
        const expected = last < 0 ? pages.pageCount : last + 1 - count;
        if (pages.allocate(count) !== expected) t.fail(`step ${step} did not allocate page ${expected}`);
        isFree.fill(false, expected, expected + count);
      }
    }
    t.is(pages.freeCount, isFree.filter(Boolean).length);
  });
});

test('a search for an extent does not go through short holes again', (t) => {
  let wordsRead = 0;
  const bitmaps = new Map();
  const find = (number) => bitmaps.get(number);
  function create(number) {
    const plain = new Uint32Array(128);
    const words = new Proxy(plain, { get: (_, index) => (wordsRead++, plain[index]) });
    const setWord = (index, value) => void (plain[index] = value);
    return bitmaps.set(number, { words, base: 0, word: (index) => plain[index], setWord }).get(number);
  }
  const map = new FreeMap({ pageCount: 38_400, read: find, edit: find, create }, 512, 2);
  for (let number = 2; number < 38_400; number += 2) map.give(number);
  const costOfSearch = () => ((wordsRead = 0), t.is(map.take(2), 0), wordsRead);
  t.deepEqual([costOfSearch(), costOfSearch()], [10 * 120, 10 * 2]);
});

test('a transaction that would rewrite too many pages is refused', (t) => {
  const version = FILE_VERSIONS[2];
  const view = { record: emptySuperblock(version), data: { header: { version, pageSize: 512 } } };
  const pages = new Workspace({ view, loggedPages: MAX_CHANGED_PAGES, spill() {} }, 10, undefined);
  pages.isWritable = true;
  const addPage = () => pages.create(pages.allocate(), KIND);
  addPage();
  pages.spill();
  addPage();
  t.throws(addPage, { code: 'LIMIT_EXCEEDED', message: /at most 16777152 pages/ });
});
