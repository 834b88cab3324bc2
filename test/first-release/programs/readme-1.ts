import { open } from 'aulid';

const users = open('first.aulid', { values: 'json' }); // creates the file if it is missing
users.put(1042, { name: 'Ada' }); // on disk when it returns
users.put(7, { name: 'Grace' });

console.log(users.get(1042)); // { name: 'Ada' }
console.log(users.floor(1000)); // [ 7n, { name: 'Grace' } ]
for (const [id, user] of users.range({ gte: 1, limit: 10 })) console.log(id, user);
users.close();
