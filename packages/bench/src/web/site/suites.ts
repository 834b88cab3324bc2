import type { READS, SuiteName } from '../plan.ts';
import { sumOf, visitsOf, type Contender, type Pair, type Soon, type Store, type User } from './store.ts';

/** A batch of operations, ready to be timed, and the sum that it must give. */
export interface Batch {
  readonly size: number;
  readonly expected: number;
  run(): Soon<number>;
}

export interface Suite<Item = unknown, Workload extends string = string> {
  readonly store: Store<Item>;
  /** The items that were loaded come first. */
  itemAt(serial: number): Item;
  readonly reads: Record<Workload, () => Batch>;
}

type SuiteOf<Item, Name extends SuiteName> = Promise<Suite<Item, (typeof READS)[Name][number]>>;

/** One to one on 32-bit numbers. It is the last step of MurmurHash3. */
function scatter(serial: number): number {
  let bits = Math.imul(serial ^ (serial >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

let draws = 0;

/** Makes batches of `size` random positions below `count`. The sequence is the same in every worker. */
function batches(
  size: number,
  count: number,
  prepare: (positions: number[]) => Omit<Batch, 'size'>,
): () => Batch {
  return () => ({ size, ...prepare(Array.from({ length: size }, () => scatter(++draws) % count)) });
}

/** Keys of 40 bits in random order, with their serial numbers. */
const pairAt = (serial: number): Pair => [scatter(serial) * 256 + (serial % 251), serial];

function userAt(id: number): User {
  const bits = scatter(id);
  const [email, name] = [`${bits.toString(36)}@example.com`, `User number ${id}`];
  return {
    id,
    email,
    name,
    city: `City ${bits % 200}`,
    joined: new Date(1e12 + 100 * bits),
    visits: bits % 1000,
  };
}

async function load<Item>(store: Store<Item>, sorted: Item[]): Promise<void> {
  await store.insert(sorted);
  store.checkpoint?.();
}

export const SUITES = {
  async pairs(contender: Contender, count: number): SuiteOf<Pair, 'pairs'> {
    if (contender.pairs === undefined) throw new Error('This store is measured on records alone.');
    const store = await contender.pairs();
    const pairs = Array.from({ length: count }, (_, serial) => pairAt(serial)).sort(
      ([left], [right]) => left - right,
    );
    await load(store, pairs);
    const keysAt = (positions: number[]): number[] => positions.map((at) => pairs[at][0]);
    return {
      store,
      itemAt: pairAt,
      reads: {
        Lookups: batches(5000, count, (positions) => {
          const keys = keysAt(positions);
          return { expected: sumOf(positions, (at) => pairs[at][1]), run: () => store.get(keys) };
        }),
        'Scans of 100': batches(500, count, (positions) => {
          const starts = keysAt(positions);
          const scanned = positions.flatMap((at) => pairs.slice(at, at + 100));
          return {
            expected: sumOf(scanned, ([key, value]) => value + (key % 2)),
            run: () => store.scan(starts, 100),
          };
        }),
      },
    };
  },

  async records(contender: Contender, count: number): SuiteOf<User, 'records'> {
    const store = await contender.records();
    const users = Array.from({ length: count }, (_, id) => userAt(id));
    await load(store, users);
    users.sort((left, right) => left.city.localeCompare(right.city) || +left.joined - +right.joined);
    const lookups = <Key>(keyOf: (user: User) => Key, read: (keys: Key[]) => Soon<number>): (() => Batch) =>
      batches(2000, count, (positions) => {
        const keys = positions.map((at) => keyOf(users[at]));
        return { expected: sumOf(positions, (at) => users[at].visits), run: () => read(keys) };
      });
    return {
      store,
      itemAt: userAt,
      reads: {
        'Lookups by key': lookups(({ id }) => id, store.byId),
        'Lookups by a unique index': lookups(({ email }) => email, store.byEmail),
        'Pages of 20 by an index': batches(200, count, (positions) => {
          const firsts = positions.map((at) => users[at]);
          const found = positions.flatMap((at) =>
            users.slice(at, at + 20).filter(({ city }) => city === users[at].city),
          );
          return { expected: sumOf(found, visitsOf), run: () => store.pages(firsts, 20) };
        }),
      },
    };
  },
};
