import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import test from 'ava';
import { memoryBackend, openDatabase } from 'aulid';
import { COLLECTIONS, CURSOR, EVERY_KIND, LAST_KEY, MIGRATIONS } from './records.ts';

function openSample(name) {
  const backend = memoryBackend();
  backend.open('data', 'create').write(0, readFileSync(new URL(`v2/${name}.aulid`, import.meta.url)));
  const db = openDatabase(backend);
  db.check();
  return db;
}

test('v2/structured has a value of every kind', (t) => {
  const values = Array.from(openSample('structured').index('values'), ([, value]) => value);
  t.notThrows(() => assert.deepEqual(values, EVERY_KIND));
});

test('v2/booleans has boolean keys, alone and in a tuple', (t) => {
  const db = openSample('booleans');
  t.deepEqual([db.index('plain').get(true), db.index('tuple').get([false, 'b'])], [1n, 0n]);
  t.deepEqual(
    [...db.index('plain').keys(), ...db.index('tuple').keys()],
    [false, true, [false, 'b'], [true, 'a']],
  );
});

test('v2/collections opens whole, goes on from its counts and its cursor, and takes writes', (t) => {
  const db = openSample('collections');
  t.deepEqual(db.names(), Object.keys(COLLECTIONS).sort());
  for (const [name, { definition, records }] of Object.entries(COLLECTIONS)) {
    t.deepEqual(db.collection(name).definition, definition);
    t.deepEqual([...db.collection(name, definition)], records);
  }
  const users = db.collection('users');
  t.deepEqual(users.by.email.page({ after: CURSOR }).records, [...users.by.email].slice(10));
  db.migrate([...Array(MIGRATIONS).fill(() => t.fail()), () => users.delete(2)]);
  t.deepEqual([users.add({ email: '' }), users.has(2)], [LAST_KEY + 1n, false]);
  t.throws(() => users.add({ email: users.get(1).email }), { code: 'CONFLICT' });
  t.is(db.collection('empty').add({}), 1);
  db.check();
});
