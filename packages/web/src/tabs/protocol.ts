// One database for any number of tabs.
//
// Each tab starts a worker, which calls `serve`. The workers queue for one Web Lock, and its holder is the owner: it
// alone opens the database and runs the functions. Every page talks to the owner over a channel of that page's own.
//
// Each page and each worker also holds a lock of its own for as long as it lives. The browser releases that when it
// closes or crashes, so to wait for the lock is to wait for its end. No timer ever decides that a tab is gone.
//
// 1. A page says `hello` on the database's channel: at first, when its owner has ended, and when a new owner says
//    `elected`. The owner opens the page's channel, and answers `welcome` there.
// 2. The page sends each call once, addressed to that owner. Calls wait in the page while it has none.
// 3. When the owner ends, the calls that it has not answered fail with INTERRUPTED. They are never sent again.

declare const functionTypes: unique symbol;

/** What `serve` returns. Export it, and give its type to `connect`. */
export interface Service<Functions extends object = object> {
  readonly name: string;
  /** Only carries the types. */
  readonly [functionTypes]?: Functions;
}

/** Between a page and the worker that it started. The page sends `ASK_WORKER`, in case it missed the first. */
export interface WorkerStarted {
  readonly aulid: 'started';
  readonly name: string;
  readonly worker: string;
}

export const ASK_WORKER = 'aulid: have you started?';

export type Announcement =
  | { readonly type: 'hello'; readonly page: string; readonly hadOwner: boolean }
  | { readonly type: 'elected' };

export interface Request {
  readonly id: number;
  /** `call` runs the author's function whose name is the first argument. */
  readonly action: 'call' | 'export' | 'import' | 'delete';
  readonly args: readonly unknown[];
}

export type ToOwner = Request & { readonly owner: string };

export type ToPage =
  | { readonly type: 'welcome'; readonly owner: string }
  | { readonly type: 'result'; readonly id: number; readonly value: unknown }
  | { readonly type: 'error'; readonly id: number; readonly error: unknown }
  | { readonly type: 'changed'; readonly names: ReadonlySet<string> };

export function databaseChannel(name: string): BroadcastChannel {
  return new BroadcastChannel(`aulid:database:${name}`);
}

export function pageChannel(page: string): BroadcastChannel {
  return new BroadcastChannel(`aulid:page:${page}`);
}

/** Resolves to an id for which others can call `atEndOf`. It ends with this thread, or with `signal`. */
export function startLife(signal?: AbortSignal): Promise<string> {
  const id = crypto.randomUUID();
  return new Promise((resolve, reject) => {
    const hold = (): Promise<unknown> => {
      resolve(id);
      return new Promise((end) => (signal?.aborted ? end(id) : signal?.addEventListener('abort', end)));
    };
    navigator.locks.request(`aulid:life:${id}`, hold).catch(reject);
  });
}

/** Calls `action` once the page or the worker has ended, unless `signal` aborts first. */
export function atEndOf(id: string, action: () => void, signal?: AbortSignal): void {
  const options = signal === undefined ? {} : { signal };
  navigator.locks
    .request(`aulid:life:${id}`, { mode: 'shared', ...options }, () => {})
    .then(action, () => {});
}
