import { memoryBackend, openDatabase } from 'aulid';

export const BARE = { key: { id: 'uint64' } };

export const USERS = {
  ...BARE,
  indexes: {
    email: { key: { email: 'string' }, unique: true },
    city: { key: { city: 'string', joined: 'date' } },
  },
};

export const CITIES = ['Bergen', 'Oslo', 'Tromsø'];

export function user(id, more) {
  const joined = new Date(((id * 7919) % 10_007) * 1000);
  return { id: BigInt(id), email: `user${id}@example.com`, city: CITIES[id % 3], joined, ...more };
}

/** The users with the ids from 1 to `count`. */
export function manyUsers(count, more = () => ({})) {
  return Array.from({ length: count }, (_, at) => user(at + 1, more(at + 1)));
}

export function shop(definition = USERS, { backend = memoryBackend(), ...options } = {}) {
  const db = openDatabase(backend, options);
  return { backend, db, users: db.collection('users', definition) };
}

export const idsOf = (records) => Array.from(records, ({ id }) => Number(id));
