export { AulidError, corruptPage, damaged, hasCode, ioError, type ErrorCode } from './support/errors.ts';
export type { Durability } from './commit/journal.ts';
export { SafeLogger, type Logger } from './support/logger.ts';
export {
  openReadOnlyStore,
  openStore,
  STORE_RULES,
  type HandleOptions,
  type StoreOptions,
} from './open-store.ts';
export {
  BACKEND,
  BOOLEAN,
  checkOptions,
  checkValue,
  FUNCTION,
  integerFrom,
  oneOf,
  withMethods,
  type Rule,
} from './support/options.ts';
export type { PageLedger } from './space/page-ledger.ts';
export { copyOfPage, type Page } from './format/page.ts';
export {
  SECTOR_BYTES,
  type Backend,
  type FileRole,
  type FileStatus,
  type FileWatch,
  type Observer,
  type OpenMode,
  type Pager,
  type Shelf,
} from './io/pager.ts';
export { MemoryFile, MemoryPager } from './io/memory-file.ts';
export {
  localSeat,
  NO_NOTICES,
  NOTICE_NAMES,
  seatGivenUp,
  turnHeldHere,
  type Notices,
  type Seat,
} from './io/seat.ts';
export { CommitWatcher } from './store/commit-watcher.ts';
export { FILE_VERSIONS, type FileVersion } from './format/versions.ts';
export { ReadAhead } from './transaction/read-ahead.ts';
export type { Pages } from './transaction/pages.ts';
export type { Follower, Store } from './store/store.ts';
export { runSynchronously } from './store/store-support.ts';
export type { Participant, Transaction } from './transaction/transaction.ts';
export * from './io/page-file.ts';
export { readFully, writeFully } from './io/transfers.ts';
export type { Lease } from './lease/reader-lease.ts';
export { hasStagedFile, replaceDataFile } from './log/staged-file.ts';
export { afterCreation, alreadyLocked, takeLock } from './io/take-lock.ts';
export { DamagedStore } from './salvage/damaged-store.ts';
export { unlessDamaged } from './salvage/find-commit.ts';
export { describe, encodeUtf8 } from '@aulid/platform';
export { copyBetweenViews, viewOf } from './support/views.ts';
