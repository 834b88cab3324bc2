import { emptySuperblock } from '../format/commit-record.ts';
import { AulidError } from '../support/errors.ts';
import { BitmapLedger, type PageLedger } from '../space/page-ledger.ts';
import type { Logger } from '../support/logger.ts';
import type { Pages } from '../transaction/pages.ts';
import { Workspace } from '../transaction/workspace.ts';

// What the stores have in common.

const REWRITE_POOL_PAGES = 64;

/** The write that `Store.rewrite` makes. */
export function rebuildPages(
  pages: Workspace,
  logger: Logger | undefined,
  build: (previous: Pages) => void,
): void {
  const { view } = pages.source;
  const previous = new Workspace({ view, read: view.read.bind(view) }, REWRITE_POOL_PAGES, logger);
  previous.validateLike(pages);
  pages.moveTo(emptySuperblock(pages.version), undefined);
  previous.operate(() => build(previous));
}

export function checkPages(pages: Workspace, claimPages: (ledger: PageLedger) => void): BitmapLedger {
  pages.pool.dropWhere((frame) => frame.dirtyIndex < 0);
  const ledger = new BitmapLedger(pages.version.headerPages, pages.pageCount);
  claimPages(ledger);
  pages.freeMap.check(ledger);
  return ledger;
}

/** Runs a transaction's callback. What an async one does after its first `await` could not be atomic. */
export function runSynchronously<T>(action: () => T): T {
  if (typeof action !== 'function') throw new AulidError('MISUSE', 'A transaction takes a function.');
  if (Object.prototype.toString.call(action) !== '[object Function]') throw notSynchronous();
  const result = action();
  if (typeof (result as PromiseLike<unknown> | undefined)?.then === 'function') throw notSynchronous();
  return result;
}

function notSynchronous(): AulidError {
  return new AulidError(
    'MISUSE',
    'A transaction must be synchronous: its callback cannot be async, be a generator or return a promise.',
  );
}

export function closedError(name: string): AulidError {
  return new AulidError('CLOSED', `${name} has been closed.`);
}

export function notWithinTransaction(method: string): AulidError {
  return new AulidError('MISUSE', `${method} cannot be called within a transaction.`);
}
