import { serve } from '../worker-process.ts';
import { STORES, type StoreName } from './stores.ts';
import { ID_STEP, userOf, type User, type UserStore } from './users.ts';
import { WORKLOADS, type WorkloadName } from './workloads.ts';

let store: UserStore;

function* usersUpTo(count: number): Generator<User> {
  for (let number = 0; number < count; number++) yield userOf(number * ID_STEP);
}

const methods = {
  open: (name: StoreName, path: string, peersFolder: string): void =>
    void (store = STORES[name](path, peersFolder)),
  load: (count: number): void => store.load(usersUpTo(count)),

  /** Returns the operations done in a second. */
  round(workload: WorkloadName, count: number, milliseconds: number): number {
    const start = performance.now();
    let operations = 0;
    do operations += WORKLOADS[workload](store, count);
    while (performance.now() - start < milliseconds);
    return (1000 * operations) / (performance.now() - start);
  },

  /** The memory is the most that this process has ever held. */
  addIndex(): { seconds: number; peakBytes: number } {
    const start = performance.now();
    store.addIndex();
    return { seconds: (performance.now() - start) / 1000, peakBytes: 1024 * process.resourceUsage().maxRSS };
  },

  close: (): void => store.close(),
};

export type RecordMethods = typeof methods;

serve(methods);
