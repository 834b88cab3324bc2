import assert from 'node:assert/strict';
import { json, memoryBackend, openDatabase, type DatabaseIndex, type JsonOf } from 'aulid';

interface User {
  name: string;
}

function nameOf(users: DatabaseIndex<'uuid', JsonOf<User>>, id: string): string | undefined {
  return users.get(id)?.name;
}

const db = openDatabase(memoryBackend());
const users = db.index('users', { keys: 'uuid', values: json<User>() });
const id = crypto.randomUUID();
users.put(id, { name: 'Ada' });
assert.equal(nameOf(users, id), 'Ada');
db.close();
