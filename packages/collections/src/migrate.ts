import { AulidError, checkValue, type Rule } from '@aulid/pager';
import type { AnyIndex, Host } from './layout/host.ts';

/** The count is the one pair of a part that belongs to no collection, and so to the empty name. */
const FILE = '';
const MIGRATIONS = '/migrations';

const STEPS: Rule = {
  accepts: (steps) =>
    Array.isArray(steps) &&
    Array.from(steps).every((step) => Object.prototype.toString.call(step) === '[object Function]'),
  expected: 'an array of synchronous functions',
};

/** How many steps have run on this file. */
export function migrationCount(host: Host): number {
  return host.consistently(() => Number(counter(host)?.get(0) ?? 0));
}

/** Each step commits together with the count. That is read again in each transaction, so no step runs twice. */
export function migrate<Database>(
  host: Host,
  database: Database,
  steps: readonly ((database: Database) => unknown)[],
): void {
  checkValue('The steps of migrate', steps, STEPS);
  const nextStep = (): number => {
    const count = migrationCount(host);
    if (count <= steps.length) return count;
    throw new AulidError(
      'UNSUPPORTED_VERSION',
      `${host.fileName} is newer than this program: it has had ${count} migrations, and the program knows ${steps.length}.`,
    );
  };
  while (nextStep() < steps.length) {
    host.transaction(() => {
      const number = nextStep();
      if (number === steps.length) return;
      const index = counter(host) ?? host.createPart(FILE, { suffix: MIGRATIONS }, {});
      index.put(0, number + 1);
      // A transaction refuses a promise as its result.
      return steps[number](database);
    });
  }
}

function counter(host: Host): AnyIndex | undefined {
  return host.partsOf(FILE).find(({ suffix }) => suffix === MIGRATIONS)?.index;
}
