import { AsyncLocalStorage } from 'node:async_hooks';
import { runInThisContext } from 'node:vm';

// A stray is an error that no caller gets: an unhandled rejection or an uncaught exception.

interface Catcher {
  readonly owner: object;
  onStray(error: unknown, what: string): void;
}

const STRAY_EVENTS = new Map([
  ['unhandledRejection', 'A promise that nothing awaited was rejected'],
  ['uncaughtException', 'Nothing caught this error'],
]);

/** Tests may run side by side, so a stray goes to the catcher whose action began the work that it comes from. */
const catchers = new AsyncLocalStorage<Catcher>();
const owners = new Set<object>();
let isIntercepting = false;

/** Runs `action`, and gives `catcher` the strays of all that it starts, until `stopCatching`. */
export function withStraysCaught<T>(catcher: Catcher, action: () => T): T {
  if (!isIntercepting) intercept();
  owners.add(catcher.owner);
  return catchers.run(catcher, action);
}

/** Later strays go to the process's listeners, as all others do. */
export function stopCatching(owner: object): void {
  owners.delete(owner);
  // Following the context slows every promise down.
  if (owners.size === 0) catchers.disable();
}

/** A listener would not do: the test runner's own would get the error too, and end the run without a seed or a point. */
function intercept(): void {
  isIntercepting = true;
  // Jest gives its tests a copy of `process`, which gets no events.
  const target = runInThisContext('process') as NodeJS.Process;
  const original = target.emit as (event: string, ...values: unknown[]) => boolean;
  function emit(this: unknown, event: string, ...values: unknown[]): boolean {
    const [what, catcher] = [STRAY_EVENTS.get(event), catchers.getStore()];
    if (what === undefined || catcher === undefined || !owners.has(catcher.owner))
      return original.call(this, event, ...values);
    catcher.onStray(values[0], what);
    return true;
  }
  Object.assign(target, { emit });
}
