// Costs that must not grow with the life of a transaction or of a reader.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import test from 'ava';
import { memoryBackend, openDatabase } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import { collectGarbage, load, sequence } from '../../../test/index/support.ts';

function heapBytes() {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  return process.memoryUsage().heapUsed;
}

test.serial('deletes of single duplicates leave next to nothing on the heap of their transaction', (t) => {
  const keys = sequence(60_000, (key) => key);
  const [warmUp, measured] = [keys.slice(0, 10_000), keys.slice(10_000)];
  const index = load(openDatabase(memoryBackend()).index('tags', { duplicates: true }), keys);
  const deleteAll = (some) => some.forEach((key) => index.delete(key, key));
  index.transaction(() => {
    deleteAll(warmUp);
    const before = heapBytes();
    deleteAll(measured);
    const bytesEach = (heapBytes() - before) / measured.length;
    t.true(bytesEach < 30, `${bytesEach} bytes each`);
  });
  t.is(index.size, 0);
});

test.serial(
  'a reader forgets the indexes that a writer has dropped, but not one that it is given back',
  async (t) => {
    const backend = memoryBackend();
    const writer = openDatabase(backend);
    writer.index('day 0');
    const reader = openDatabase(backend, { readOnly: true });
    const held = reader.index('day 0');
    const handles = sequence(500, (_, yesterday) => {
      writer.index(`day ${yesterday + 1}`);
      writer.drop(`day ${yesterday}`);
      reader.refresh();
      return new WeakRef(reader.index(`day ${yesterday + 1}`));
    });
    await collectGarbage();
    const left = handles.filter((handle) => handle.deref() !== undefined).length;
    t.true(left < 100, `${left} are left`);
    writer.index('day 0').put(1, 2);
    reader.refresh();
    t.is(held.get(1), 2n);
  },
);

test('a warm reader reads again only the pages that a commit has changed', (t) => {
  const files = memoryBackend();
  const writer = openDatabase(files);
  const keys = sequence(100_000, (rank) => 7n * rank);
  const [table, counter] = [load(writer.index('table'), keys), writer.index('counter')];
  writer.checkpoint();
  counter.put(1, 1);
  const backend = countBlocks(files);
  const reader = openDatabase(backend, { readOnly: true });
  const copy = reader.index('table');
  const wanted = keys.filter((_, rank) => rank % 100 === 0);
  /** The blocks that the refresh reads, and then the lookups. */
  function readsAfter(commit) {
    commit();
    const toRefresh = backend.measure(() => reader.refresh()).reads;
    const { reads, result } = backend.measure(() => wanted.map((key) => copy.get(key)));
    t.deepEqual(result, table.getMany(wanted));
    return [toRefresh, reads];
  }
  t.deepEqual(
    {
      cold: readsAfter(() => {}),
      warm: readsAfter(() => {}),
      anotherIndex: readsAfter(() => counter.put(1, 2)),
      oneLeaf: readsAfter(() => table.put(0, 1)),
      twoLeaves: readsAfter(() =>
        table.transaction(() => [7, 350_000].forEach((key) => table.put(key, key + 1))),
      ),
    },
    { cold: [3, 111], warm: [3, 0], anotherIndex: [5, 0], oneLeaf: [5, 1], twoLeaves: [5, 2] },
  );
});
