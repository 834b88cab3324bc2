import assert from 'node:assert/strict';
import { open, openDatabase, upgrade } from 'aulid';

const old = open('users.aulid', { values: 'string' });
old.put(1042, 'Ada');
old.close();

upgrade('users.aulid');

const db = openDatabase('users.aulid');
assert.equal(db.index('main').get(1042), 'Ada');
db.index('by-name', { keys: 'string' }).put('Ada', 1042);
db.close();
