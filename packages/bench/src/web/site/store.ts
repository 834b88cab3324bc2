export type Soon<T> = T | Promise<T>;

export type Pair = readonly [key: number, value: number];

export interface User {
  id: number;
  email: string;
  name: string;
  city: string;
  joined: Date;
  visits: number;
}

export interface Store<Item> {
  /** One durable commit. */
  insert(items: readonly Item[]): Soon<unknown>;
  /** Moves the log into the database, where the store can be told to. */
  checkpoint?(): void;
  count(): Soon<number>;
}

/** Each read takes a batch, in one transaction where that helps, and sums what it finds so that it can be verified. */
export interface PairStore extends Store<Pair> {
  /** Sums the values. */
  get(keys: readonly number[]): Soon<number>;
  /** Sums the values, and the keys modulo 2. */
  scan(starts: readonly number[], limit: number): Soon<number>;
}

/** Users by id, with a unique index on `email` and one on `city` and `joined`. Each read builds whole records, and sums their `visits`. */
export interface RecordStore extends Store<User> {
  byId(ids: readonly number[]): Soon<number>;
  byEmail(emails: readonly string[]): Soon<number>;
  /** Each page starts at the city and the date of one of `firsts`, and stays in that city. */
  pages(firsts: readonly User[], limit: number): Soon<number>;
}

export interface Contender {
  pairs?(): Promise<PairStore>;
  records(): Promise<RecordStore>;
}

export const LAST_DATE = new Date(8.64e15);

export function sumOf<T>(items: Iterable<T>, valueOf: (item: T) => number): number {
  let sum = 0;
  for (const item of items) sum += valueOf(item);
  return sum;
}

export const visitsOf = (user: User | undefined): number => user?.visits ?? NaN;
