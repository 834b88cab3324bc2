import assert from 'node:assert/strict';
import { json, openDatabase } from 'aulid';

const db = openDatabase('users.aulid');
const users = db.index('users', { values: json<{ email: string }>() });
const byEmail = db.index('users-by-email', { keys: 'string' });

function saveUser(id: bigint, user: { email: string }): void {
  db.transaction(() => {
    if ((byEmail.get(user.email) ?? id) !== id) throw new Error(`${user.email} is taken.`);
    const old = users.get(id);
    if (old !== undefined) byEmail.delete(old.email);
    users.put(id, user);
    byEmail.put(user.email, id);
  });
}

saveUser(1n, { email: 'ada@example.com' });
saveUser(1n, { email: 'ada@example.org' });
assert.throws(() => saveUser(2n, { email: 'ada@example.org' }), /taken/);
assert.deepEqual([...byEmail.range({ prefix: 'ada@' })], [['ada@example.org', 1n]]);
db.close();
