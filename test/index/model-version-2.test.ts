import test from 'ava';
import { openDatabase } from 'aulid';
import { checkAgainstModel } from 'aulid/testkit';
import { testConfigurations } from './model.ts';
import { IS_LONG } from './support.ts';

const configurations = [
  { poolPages: 0 },
  { keys: 'int64', values: 'int64', structure: 'btree', poolPages: 3, checkpointPages: 8 },
  { keys: 'float64', values: 'float64', tuning: 'paper', duplicates: true, durability: 'off' },
  { keys: 'date', values: 'json', pageSize: 4096, poolPages: 4, durability: 'relaxed' },
  { values: 'bytes', duplicates: true, poolPages: 0 },
  { values: 'int64', pageSize: 65536, runs: 2, maxBatch: 6000, reaches: ['leafSplits'] },
  { keys: 'string', values: 'int64', poolPages: 0 },
  { keys: 'string', values: 'string', duplicates: true, structure: 'btree', poolPages: 5 },
  { keys: 'bytes', duplicates: true },
  { keys: 'uuid', values: 'bytes', pageSize: 65536, poolPages: 2, runs: 2, reaches: ['leafSplits'] },
  { keys: 'ip', structure: 'btree', durability: 'off', poolPages: 1 },
  { keys: ['string', 'date'], values: 'float64' },
  { keys: ['boolean', 'string'], values: 'structured', runs: 2 },
  { keys: [['bytes', 'int64'], 'string', 'ip'], values: 'json', duplicates: true, poolPages: 3 },
];

testConfigurations(
  test,
  configurations.map((options) => ({ fileVersion: 2, runs: 4, maxBatch: 600, ...options })),
);

test('an index of a database agrees with the model, and leaves its neighbours alone', (t) => {
  const { modifications } = checkAgainstModel({
    open(backend) {
      const database = openDatabase(backend, { pageSize: 512, poolPages: 2 });
      for (const name of ['a', 'z']) {
        const neighbour = database.index(name, { keys: 'string', values: 'string' });
        t.deepEqual([...neighbour], neighbour.size === 0 ? [] : [[name, name]]);
        neighbour.put(name, name);
      }
      return database.index('m', { values: 'bytes', duplicates: true });
    },
    runs: IS_LONG ? 200 : 4,
  });
  t.true(modifications.leafSplits > 0);
  t.true(checkAgainstModel({ open: (backend) => openDatabase(backend), runs: 1 }).steps > 0);
});
