/** What it takes to write a backend, or a structure of one's own on the store. */
export {
  AulidError,
  openStore,
  type Backend,
  type FileRole,
  type FileStatus,
  type FileWatch,
  type OpenMode,
  type Page,
  type PageLedger,
  type Pager,
  type Pages,
  type Shelf,
  type Store,
  type StoreOptions,
} from '@aulid/pager';
