import assert from 'node:assert/strict';
import { memoryBackend, openDatabase } from 'aulid';
import { countBlocks } from 'aulid/testkit';

const backend = countBlocks(memoryBackend());
const db = openDatabase(backend);
const scores = db.index('scores');

assert.equal(backend.measure(() => [1, 2, 3].forEach((key) => scores.put(key, 0))).syncs, 3);

const putShared = (key: number) => db.transactionAsync(() => scores.put(key, 0));
const shared = await backend.measureAsync(() => Promise.all([4, 5, 6].map(putShared)));
assert.equal(shared.syncs, 1);
db.close();
