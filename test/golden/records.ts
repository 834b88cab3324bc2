// What the samples with collections, structured values and boolean keys hold. They must never change.

export const EVERY_KIND = [
  undefined,
  null,
  [true, false, 0, -25, 2 ** 53 - 1, 0.1, -0, NaN, -Infinity],
  [0n, -1n, 2n ** 64n, -(2n ** 80n)],
  ['', 'é\0😀', 'long '.repeat(300)],
  [new Date(0), new Date(-1), new Date(1_700_000_000_123), new Date(8.64e15)],
  { b: 1, a: { ['__proto__']: undefined } },
  new Set([2, 'one']),
  new Map([[[1], new Map()]]),
  Buffer.of(0, 255),
  ...[Uint8Array, Uint8ClampedArray, Uint16Array, Uint32Array, Int8Array, Int16Array, Int32Array].map(
    (Type) => Type.of(1, -2),
  ),
  [Float32Array.of(1.5), Float64Array.of(0.1), BigUint64Array.of(1n), BigInt64Array.of(-1n)],
];

const FAR = new Date(8e15);

export const COLLECTIONS = {
  users: {
    definition: {
      key: { id: 'uint64' },
      indexes: {
        email: { key: { email: 'string' }, unique: true },
        größe: { key: { größe: 'float64', isActive: 'boolean' }, unique: false },
      },
      expires: 'until',
    },
    // The first record numbers the field names, and `until` is not among them.
    records: Array.from({ length: 60 }, (_, at) => ({
      id: BigInt(at + 1),
      email: `user${(at * 37) % 61}@example.com`,
      größe: (at % 7) / 2,
      isActive: at % 2 === 0,
      ...(at % 3 === 1 && { until: FAR }),
    })),
  },
  visits: {
    definition: {
      key: { site: 'string', at: 'date' },
      indexes: { from: { key: { from: 'ip' }, unique: false } },
    },
    records: Array.from({ length: 20 }, (_, at) => ({
      site: at < 10 ? 'a' : 'a\0',
      at: new Date(at),
      from: `192.0.2.${at % 3}`,
    })),
  },
  empty: { definition: { key: { id: 'float64' }, indexes: {} }, records: [] },
};

/** A record with this key was added to `users` and deleted. */
export const LAST_KEY = 61n;
export const MIGRATIONS = 2;
/** The cursor after the first ten users by email. */
export const CURSOR = 'BpypQHVzZXIxOEBleGFtcGxlLmNvbQA';

export const WRITERS = {
  structured(db) {
    db.index('values', { values: 'structured' }).bulkLoad(EVERY_KIND.entries());
  },
  booleans(db) {
    db.index('plain', { keys: 'boolean' }).bulkLoad([
      [false, 0],
      [true, 1],
    ]);
    db.index('tuple', { keys: ['boolean', 'string'] }).bulkLoad([
      [[false, 'b'], 0],
      [[true, 'a'], 1],
    ]);
  },
  collections(db) {
    const fill = () => {
      for (const [name, { definition, records }] of Object.entries(COLLECTIONS)) {
        const collection = db.collection(name, definition);
        for (const record of records) collection.put(record);
      }
    };
    const users = () => db.collection('users');
    db.migrate([fill, () => users().delete(users().add({}))]);
  },
};
