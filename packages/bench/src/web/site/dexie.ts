import { Dexie } from 'dexie';
import { LAST_DATE, sumOf, visitsOf, type Contender, type User } from './store.ts';

export const dexie: Contender = {
  async records() {
    const db = new Dexie('dexie', { chromeTransactionDurability: 'strict' });
    db.version(1).stores({ users: 'id, &email, [city+joined]' });
    const users = db.table<User, number>('users');
    const readAll = <T>(ask: () => Promise<T>[]): Promise<T[]> =>
      db.transaction('r', users, () => Promise.all(ask()));
    const page = ({ city, joined }: User, limit: number): Promise<User[]> =>
      users.where('[city+joined]').between([city, joined], [city, LAST_DATE]).limit(limit).toArray();
    return {
      insert: (records) => users.bulkPut(records),
      count: () => users.count(),
      byId: async (ids) => sumOf(await users.bulkGet([...ids]), visitsOf),
      byEmail: async (emails) =>
        sumOf(await readAll(() => emails.map((email) => users.get({ email }))), visitsOf),
      pages: async (firsts, limit) =>
        sumOf((await readAll(() => firsts.map((first) => page(first, limit)))).flat(), visitsOf),
    };
  },
};
