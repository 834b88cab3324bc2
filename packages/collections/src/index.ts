export { openCollection } from './collection.ts';
export type { Definition } from './layout/definition.ts';
export { isPartSchema, type AnyIndex, type Host, type Part, type PartSchema } from './layout/host.ts';
export { checkCollection, isDerived, purgeAll, rebuildIndexes } from './maintenance.ts';
export { migrate, migrationCount } from './migrate.ts';
