import assert from 'node:assert/strict';
import { openDatabase } from 'aulid';

const db = openDatabase('numbers.aulid');
const squares = db.index('squares');

function* sortedPairs(): Generator<[number, number]> {
  for (let number = 0; number < 10_000; number++) yield [number, number ** 2];
}
squares.bulkLoad(sortedPairs());

db.transaction(() => {
  for (const number of [70_000, 20_000, 50_000]) squares.put(number, number ** 2);
});

assert.equal(squares.size, 10_003);
db.close();
