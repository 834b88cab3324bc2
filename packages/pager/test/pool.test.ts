import test from 'ava';
import { memoryBackend, Random } from '@aulid/backends';
import { BufferPool } from '../src/pool/buffer-pool.ts';
import { KIND, Slots } from './slots.ts';

const ROUTER_KIND = KIND + 1;

test('the pool evicts what two plain LRU lists would, across batches of uses and of victims', (t) => {
  for (const [capacity, pages, operations] of [
    [0, 10, 200],
    [8, 30, 5000],
    [5000, 9000, 60_000],
    // Misses are so rare that the batch of uses fills up between them.
    [300, 301, 80_000],
  ]) {
    const random = new Random(capacity);
    const pool = new BufferPool(512, capacity);
    pool.retain(ROUTER_KIND);
    const lists = { [KIND]: new Set(), [ROUTER_KIND]: new Set() };
    for (let operation = 0; operation < operations; operation++) {
      const number = random.below(pages);
      // Router pages come to outgrow their share.
      const kind = random.chance(operation / operations) ? ROUTER_KIND : KIND;
      let frame = pool.find(number);
      if ((frame !== undefined) !== (lists[KIND].delete(number) || lists[ROUTER_KIND].delete(number)))
        return t.fail(`capacity ${capacity}, operation ${operation}`);
      if (frame === undefined) {
        frame = pool.take();
        frame.reset(number, kind);
        pool.admit(frame);
      }
      if (random.chance(0.001)) pool.drop(frame);
      else lists[frame.kind].add(number);
      if (random.chance(0.3) || !pool.isOverfull) continue;
      pool.trim(false);
      while (lists[KIND].size + lists[ROUTER_KIND].size > capacity) {
        const sparesRouters = lists[ROUTER_KIND].size <= (capacity * 7) / 8 && lists[KIND].size > 0;
        const list = lists[sparesRouters ? KIND : ROUTER_KIND];
        const [oldest] = list;
        list.delete(oldest);
        if (pool.peek(oldest) !== undefined) return t.fail(`capacity ${capacity} kept page ${oldest}`);
      }
    }
  }
  t.pass();
});

test.serial('a pool that cannot grow throws a typed error, and loses nothing', (t) => {
  const backend = memoryBackend();
  const loader = new Slots(backend);
  loader.set(0, 1, 60);
  loader.close();
  const slots = new Slots(backend);
  const original = globalThis.ArrayBuffer;
  globalThis.ArrayBuffer = new Proxy(original, { construct: () => new original(2 ** 53) });
  try {
    t.throws(() => slots.get(0), { code: 'LIMIT_EXCEEDED', message: /no memory for the pool .* poolPages/ });
  } finally {
    globalThis.ArrayBuffer = original;
  }
  t.is(slots.get(0), 1);
});
