import { AulidError, checkOptions, checkValue, type Rule } from '@aulid/pager';
import type { WholeDatabase } from '../opfs/opfs-backend.ts';
import { requireSecureContext } from '../opfs/private-file.ts';
import { OwnerLink } from './owner-link.ts';
import { ASK_WORKER, atEndOf, type Service, type WorkerStarted } from './protocol.ts';
import { Watchers } from './watchers.ts';

/** A worker's functions as a page sees them: each returns a promise. */
export type Calls<Functions> = {
  readonly [
    Name in keyof Functions as Functions[Name] extends (...args: never) => unknown ? Name : never
  ]: Functions[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/** After `import` and `delete`, the database is opened and set up again, for all tabs. */
export interface Connection<Functions> extends WholeDatabase {
  /** Calls start in the order in which they were made. One that its owner did not live to answer fails with `INTERRUPTED`. */
  readonly call: Calls<Functions>;
  /** The indexes and collections that any tab has changed. It ends with the signal or the connection. */
  changes(options?: { signal?: AbortSignal | undefined }): AsyncIterableIterator<Set<string>>;
  /** Ends the worker too. If that owned the database, another tab's takes over. */
  close(): void;
}

const WORKER: Rule = { accepts: (value) => value instanceof Worker, expected: 'a Worker' };
const SIGNAL: Rule = { accepts: (value) => value instanceof AbortSignal, expected: 'an AbortSignal' };

/** Connects to the database that `worker` serves, whichever tab owns it. Calls wait until it is ready. */
export function connect<Served extends Service>(
  worker: Worker,
): Connection<Served extends Service<infer Functions> ? Functions : never> {
  requireSecureContext('connect');
  checkValue('The argument of connect', worker, WORKER);
  const lifetime = new AbortController();
  const watchers = new Watchers(lifetime.signal);
  const link = new OwnerLink(lifetime.signal, (names) => watchers.tell(names));
  const close = (reason: string): void => {
    lifetime.abort(new AulidError('CLOSED', reason));
    worker.terminate();
  };
  whenStarted(worker, close, ({ name, worker: id }) => {
    atEndOf(id, () => close(`This tab's worker for ${name} has ended. Connect a new one.`), lifetime.signal);
    link.start(name).catch((error) => close(`Could not connect to ${name}: ${error}`));
  });
  const functionNamed = (_: object, name: string | symbol): unknown =>
    // With a `then`, the object could not be the result of a promise.
    typeof name === 'symbol' || name === 'then'
      ? undefined
      : (...args: unknown[]) => link.request('call', [name, ...args]);
  return {
    call: new Proxy({}, { get: functionNamed }) as never,
    changes(options = {}) {
      checkOptions('changes', options, { signal: SIGNAL });
      lifetime.signal.throwIfAborted();
      return watchers.watch(options.signal);
    },
    export: () => link.request('export', []) as Promise<Blob>,
    import: (file) => link.request('import', [file]) as Promise<void>,
    delete: () => link.request('delete', []) as Promise<void>,
    close: () => close('The connection has been closed.'),
  };
}

function whenStarted(
  worker: Worker,
  onFailure: (reason: string) => void,
  onStart: (started: WorkerStarted) => void,
): void {
  const starting = new AbortController();
  const fail = ({ message }: ErrorEvent): void =>
    onFailure(`The worker failed to start: ${message ?? 'its script could not be loaded'}.`);
  const listen = ({ data }: MessageEvent<WorkerStarted | undefined>): void => {
    if (data?.aulid !== 'started') return;
    starting.abort();
    onStart(data);
  };
  worker.addEventListener('error', fail, { signal: starting.signal });
  worker.addEventListener('message', listen, { signal: starting.signal });
  worker.postMessage(ASK_WORKER);
}
