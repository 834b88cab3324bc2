export interface User {
  id: bigint;
  email: string;
  name: string;
  city: string;
  joined: Date;
  balance: number;
  isActive: boolean;
}

/** The same table in either store: a key, a unique index on `email`, and a plain one on `city` and `joined`. */
export interface UserStore {
  /** Fills an empty store from users in the order of their ids, and builds both indexes. */
  load(users: Iterable<User>): void;
  transaction(action: () => void): void;
  insert(user: User): void;
  /** Changes an indexed field and another. */
  move(id: bigint, city: string, balance: number): void;
  get(id: bigint): User | undefined;
  getByEmail(email: string): User | undefined;
  /** The first users of a city who joined at `since` or later. */
  page(city: string, since: Date, limit: number): User[];
  /** Builds a third index, on `name`. */
  addIndex(): void;
  close(): void;
}

/** Loaded users have every id that is a multiple of this, which leaves room to insert others between them. */
export const ID_STEP = 1024;
export const CITIES = 200;

const FIRST_DAY = Date.UTC(2015, 0, 1);
const SPAN_MILLISECONDS = 10 * 365 * 86_400_000;

/** Scatters ids, so that no index is in the order of another. */
function hashOf(id: number, salt: number): number {
  const mixed = Math.imul(id ^ Math.floor(id / 2 ** 32) ^ salt, 0x9e3779b1);
  const again = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
  return (again ^ (again >>> 13)) >>> 0;
}

const CITY_NAMES = Array.from({ length: CITIES }, (_, number) => `City ${hashOf(number, 1).toString(36)}`);

export const cityOf = (number: number): string => CITY_NAMES[number % CITIES];
export const emailOf = (id: number): string => `${hashOf(id, 2).toString(36)}.${id.toString(36)}@example.com`;
export const dateAt = (share: number): Date => new Date(FIRST_DAY + Math.floor(share * SPAN_MILLISECONDS));

export function userOf(id: number): User {
  return {
    id: BigInt(id),
    email: emailOf(id),
    name: `${hashOf(id, 3).toString(36)} ${hashOf(id, 4).toString(36)}`,
    city: cityOf(hashOf(id, 5)),
    joined: dateAt(hashOf(id, 6) / 2 ** 32),
    balance: (hashOf(id, 7) % 100_000) / 100,
    isActive: hashOf(id, 8) % 4 > 0,
  };
}
