import { openDatabase, opfsBackend, structured } from 'aulid/web';
import { LAST_DATE, sumOf, visitsOf, type Contender, type User } from './store.ts';

export const aulid: Contender = {
  async pairs() {
    const db = openDatabase(await opfsBackend('pairs.aulid'));
    const index = db.index('pairs');
    return {
      insert: (pairs) => db.transaction(() => pairs.forEach(([key, value]) => index.put(key, value))),
      checkpoint: () => db.checkpoint(),
      count: () => index.size,
      get: (keys) => sumOf(keys, (key) => Number(index.get(key))),
      scan(starts, limit) {
        let sum = 0n;
        for (const gte of starts)
          for (const [key, value] of index.range({ gte, limit })) sum += value + (key & 1n);
        return Number(sum);
      },
    };
  },

  async records() {
    const db = openDatabase(await opfsBackend('records.aulid'));
    const users = db.collection('users', {
      of: structured<User>(),
      key: { id: 'uint64' },
      indexes: {
        email: { key: { email: 'string' }, unique: true },
        city: { key: { city: 'string', joined: 'date' } },
      },
    });
    return {
      insert: (records) => db.transaction(() => records.forEach((user) => users.put(user))),
      checkpoint: () => db.checkpoint(),
      count: () => users.count(),
      byId: (ids) => sumOf(ids, (id) => visitsOf(users.get(id))),
      byEmail: (emails) => sumOf(emails, (email) => visitsOf(users.by.email.get(email))),
      pages: (firsts, limit) =>
        sumOf(firsts, ({ city, joined }) =>
          sumOf(users.by.city.range({ gte: [city, joined], lte: [city, LAST_DATE], limit }), visitsOf),
        ),
    };
  },
};
