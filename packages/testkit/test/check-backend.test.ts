import test from 'ava';
import { memoryBackend } from '@aulid/backends';
import { checkBackend } from '@aulid/testkit';

const withBackend = (change) => () => {
  const backend = memoryBackend();
  return { ...backend, ...change(backend) };
};

const withPager = (change) =>
  withBackend((backend) => ({
    open(file, mode) {
      const pager = backend.open(file, mode);
      const bound = (name) => [name, pager[name].bind(pager)];
      const methods = ['read', 'write', 'length', 'truncate', 'sync', 'close'];
      return pager && { ...Object.fromEntries(methods.map(bound)), ...change(pager) };
    },
  }));

const BROKEN = {
  'only when asked to': withBackend((backend) => ({ open: (file) => backend.open(file, 'create') })),
  'removes one file': withBackend(() => ({ remove() {} })),
  'one holder at a time': withBackend(() => ({ lock: () => () => {} })),
  'reads what was last written': withPager((pager) => ({ write: (_, bytes) => pager.write(0, bytes) })),
  'no further than the end': withPager((pager) => ({
    read: (at, into) => pager.read(at, into) || into.length,
  })),
  'within a view': withPager((pager) => ({
    write: (at, bytes) => pager.write(at, new Uint8Array(bytes.buffer)),
  })),
  'returns no promise': withPager(() => ({ async sync() {} })),
  'cuts a file': withPager(() => ({ truncate() {} })),
};

for (const [duty, create] of Object.entries(BROKEN)) {
  test(`catches a backend that fails at: ${duty}`, (t) => {
    t.throws(() => checkBackend(create), { message: new RegExp(`breaks the rule .*${duty}`) });
  });
}

test('wants a function that makes backends', (t) => {
  t.throws(() => checkBackend(memoryBackend()), { code: 'INVALID_OPTION' });
  t.throws(() => checkBackend(() => 'index'), { code: 'INVALID_OPTION' });
});
