import { deepStrictEqual } from 'node:assert';
import { randomBelow, seededRandom } from '../random.ts';
import { CITIES, cityOf, dateAt, emailOf, ID_STEP, userOf, type User, type UserStore } from './users.ts';

const STEP_OPERATIONS = 1000;
const PAGE_RECORDS = 20;

/** Does a few operations on a store that was loaded with `count` users, and returns their number. */
type Workload = (store: UserStore, count: number) => number;

const random = seededRandom(1);
const loadedId = (count: number): number => ID_STEP * randomBelow(count, random);

function repeat(times: number, action: () => void): number {
  for (let done = 0; done < times; done++) action();
  return times;
}

/** The last record of each step is compared in full, so that a store cannot gain by a wrong answer. */
function lookups(find: (store: UserStore, id: number) => User | undefined): Workload {
  return (store, count) => {
    repeat(STEP_OPERATIONS - 1, () => {
      if (find(store, loadedId(count)) === undefined) throw new Error('A user is missing.');
    });
    const id = loadedId(count);
    deepStrictEqual(find(store, id), userOf(id));
    return STEP_OPERATIONS;
  };
}

function commit(write: (store: UserStore, count: number) => void): Workload {
  return (store, count) => {
    store.transaction(() => repeat(STEP_OPERATIONS, () => write(store, count)));
    return STEP_OPERATIONS;
  };
}

/** The reads come first, while every user is as it was loaded. */
export const WORKLOADS = {
  'get by key': lookups((store, id) => store.get(BigInt(id))),
  'get by a unique index': lookups((store, id) => store.getByEmail(emailOf(id))),
  'page of 20 by an index': (store) =>
    repeat(STEP_OPERATIONS / PAGE_RECORDS, () => {
      const city = cityOf(randomBelow(CITIES, random));
      const users = store.page(city, dateAt(0.9 * random()), PAGE_RECORDS);
      if (users.some((user) => user.city !== city)) throw new Error('A page has a user of another city.');
    }),
  'random inserts, 1,000 a commit': commit((store, count) =>
    store.insert(userOf(loadedId(count) + 1 + randomBelow(ID_STEP - 1, random))),
  ),
  'random updates, 1,000 a commit': commit((store, count) =>
    store.move(BigInt(loadedId(count)), cityOf(randomBelow(CITIES, random)), random()),
  ),
} satisfies Record<string, Workload>;

export type WorkloadName = keyof typeof WORKLOADS;
