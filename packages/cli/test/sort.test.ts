import test from 'ava';
import fc from 'fast-check';
import { ExternalSort } from '../src/sort/external-sort.ts';
import { workspace } from './shell.ts';

const bytes = (constraints) => fc.uint8Array(constraints).map((key) => Buffer.from(key));
const afterPrefix = (length: number) =>
  bytes({ max: 2, maxLength: 10 }).map((tail) => Buffer.concat([Buffer.alloc(length, 7), tail]));

const KEYS = {
  'eight bytes': fc.oneof(
    bytes({ minLength: 8, maxLength: 8 }),
    bytes({ max: 1, minLength: 8, maxLength: 8 }),
  ),
  'any length': fc.oneof(
    bytes({ max: 0, maxLength: 20 }),
    bytes({}),
    afterPrefix(0),
    afterPrefix(21),
    afterPrefix(1100),
  ),
};

for (const [name, key] of Object.entries(KEYS)) {
  for (const runBytes of [2048, 2 ** 19]) {
    test(`keys of ${name} come back from runs of ${runBytes} bytes as a stable sort gives them`, (t) => {
      const { directory, files } = workspace(t);
      const records = fc.sample(fc.tuple(key, fc.string({ unit: 'grapheme' })), { seed: 1, numRuns: 3000 });
      records.splice(100, 0, [records[0][0], 'larger than a run'.repeat(40_000)]);
      const sort = new ExternalSort(directory, runBytes);
      records.forEach(([key, text], place) => sort.add(key, place, text));

      const expected = records
        .map(([key, text], place) => [key, place, text])
        .sort(([a], [b]) => Buffer.compare(a, b))
        .map(([key, ...rest]) => [key.toString('hex'), ...rest].join());
      const read = () =>
        Array.from(sort.sorted(), (record) =>
          [
            Buffer.from(record.key()).toString('hex'),
            record.place,
            Buffer.from(record.value('bytes')),
          ].join(),
        );
      t.is(read().join('\n'), expected.join('\n'));
      t.is(read().join('\n'), expected.join('\n'));
      t.deepEqual(files(), []);
      sort.close();
    });
  }
}
