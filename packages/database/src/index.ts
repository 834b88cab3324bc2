export { DATABASE_SCHEMA } from './catalog/named-indexes.ts';
export type { OpenDatabase } from './handles/database.ts';
export { open, openDatabase, openFile } from './open.ts';
export { salvage } from './salvage.ts';
export type { SalvagedIndex, SalvageReport } from './salvage/salvage-into.ts';
export { json } from './schema/schema.ts';
export { upgrade } from './upgrade.ts';
