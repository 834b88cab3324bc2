import test from 'ava';
import { faultBackend, memoryBackend, open, openDatabase } from 'aulid';
import { openStore } from '@aulid/pager';
import { countBlocks } from '@aulid/testkit';

test('counts each page once, whatever its size and however short the transfers', (t) => {
  for (const pageSize of [512, 4096]) {
    const backend = countBlocks(
      faultBackend(memoryBackend(), { faults: [{ kind: 'short', persistent: true }] }),
    );
    const store = openStore(backend, { schema: 'test', pageSize, poolPages: 0 });
    const { pages } = store;
    const outer = backend.measure(() => {
      store.write(() => pages.create(pages.allocate(), 16));
      return backend.measure(() => store.read(() => pages.read(2, 16).kind));
    });
    t.like(outer, { reads: 1, writes: 2, syncs: 1 });
    const trace = [{ operation: 'read', file: 'log', page: 1 }];
    t.deepEqual(outer.result, { result: 16, reads: 1, writes: 0, syncs: 0, trace });
  }
});

test('countBlocks refuses a path, and an action whose I/O it would miss', (t) => {
  t.throws(() => countBlocks('index.aulid'), { code: 'INVALID_OPTION', message: /must be a backend/ });
  const backend = countBlocks(memoryBackend());
  t.throws(() => backend.measure('get'), { code: 'INVALID_OPTION' });
  for (const action of [async () => t.fail(), () => Promise.resolve(), function* () {}]) {
    t.throws(() => backend.measure(action), { code: 'MISUSE' });
  }
});

for (const faults of [[], [{ kind: 'short', persistent: true }]]) {
  test(`a trace says what each page was, and whose: ${faults.length > 0 ? 'short' : 'whole'} transfers`, (t) => {
    const backend = countBlocks(faultBackend(memoryBackend(), { faults }));
    const db = openDatabase(backend, { poolPages: 0, pageSize: 512 });
    const [users, orders] = [
      db.index('users', { values: 'string' }),
      db.index('orders', { structure: 'btree' }),
    ];
    users.put(1, 'x'.repeat(900));
    orders.bulkLoad(Array.from({ length: 3000 }, (_, key) => [key, key]));
    db.checkpoint();

    const { trace, summary } = backend.measure(() => [users.get(1), [...orders]]);
    const { leaf } = orders.stats().pages;
    t.deepEqual(
      trace.slice(0, 3).map(({ kind, index }) => [kind, index]),
      [
        ['leaf', 'users'],
        ['overflow', undefined],
        ['leaf', 'orders'],
      ],
    );
    t.is(summary.split('\n')[0], `${leaf} reads: leaf of "orders"`);
    t.deepEqual(Object.keys(trace[1]), ['operation', 'file', 'page']);

    t.regex(backend.measure(() => orders.put(5, 6)).summary, /^1 write: commit, in the log\n1 sync: log$/m);
    db.drop('users');
    const added = backend.measure(() => db.index('new').put(1, 1)).summary;
    t.regex(added, /write: leaf of "new", in the log/);
    t.regex(added, /reads?: catalog/);
    t.false(backend.measure(() => db.close()).trace.some(({ kind }) => kind === 'other'));
  });
}

test("version 1 has the index main, and a structure's own pages are not taken for leaves", (t) => {
  const backend = countBlocks(memoryBackend());
  const index = open(backend, { poolPages: 0, structure: 'btree' });
  index.put(1, 1);
  t.is(backend.measure(() => index.get(1)).summary, '1 read: branch\n1 read: leaf of "main"');

  const other = countBlocks(memoryBackend());
  const store = openStore(other, { schema: 'test' });
  const { trace } = other.measure(() => store.write(() => store.pages.create(store.pages.allocate(), 16)));
  t.deepEqual(
    trace.map(({ kind }) => kind),
    ['other', 'commit', undefined],
  );
});

test('every page of every structure has a kind', (t) => {
  const backend = countBlocks(memoryBackend());
  const db = openDatabase(backend, { poolPages: 0, pageSize: 512 });
  const formats = [{ tuning: 'paper' }, { tuning: 'one-read' }, { keys: 'string' }, { structure: 'btree' }];
  const { summary } = backend.measure(() => {
    for (const [name, format] of formats.entries()) {
      const keyOf = (rank) => (format.keys ? `${rank}`.padStart(9) : rank ** 3);
      db.index(`${name}`, format).bulkLoad(Array.from({ length: 5000 }, (_, rank) => [keyOf(rank), rank]));
    }
    db.checkpoint();
    db.check();
  });
  t.regex(summary, /reads: mixed/);
  t.notRegex(summary, /other|#/);
});
