import test from 'ava';
import { faultBackend, memoryBackend } from '@aulid/backends';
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
