import { openDatabase } from 'aulid';

const db = openDatabase('first.aulid'); // creates the file if it is missing
const users = db.index('users', { values: 'json' });
const byEmail = db.index('by-email', { keys: 'string' });

db.transaction(() => {
  users.put(1042, { name: 'Ada' });
  byEmail.put('ada@example.com', 1042);
}); // both are on disk when it returns

console.log(users.get(1042)); // { name: 'Ada' }
for (const [email, id] of byEmail.range({ prefix: 'ada@' })) console.log(email, id);
db.close();
