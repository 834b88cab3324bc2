export { openCollection } from './collection.ts';
export type { Definition } from './layout/definition.ts';
export { isPartSchema, type AnyIndex, type Host, type Part, type PartSchema } from './layout/host.ts';
export { CurrentLayout, type Layout } from './layout/layout.ts';
export { SecondaryOrder, type Order, type ScanOptions } from './layout/order.ts';
export { checkCollection, isDerived, purgeAll, rebuildIndexes } from './maintenance.ts';
export { migrate, migrationCount } from './migrate.ts';
export { Queries, type AnyPageOptions, type AnyRangeOptions } from './read/queries.ts';
