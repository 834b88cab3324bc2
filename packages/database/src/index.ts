export { byteIndex, type ByteIndex, type Commits } from './byte-index.ts';
export type { OpenDatabase } from './handles/database.ts';
export { open, openDatabase } from './open.ts';
export {
  openResumable,
  type ResumableCollection,
  type ResumableFile,
  type ResumableIndex,
} from './resumable.ts';
export { salvage } from './salvage.ts';
export type { SalvagedIndex, SalvageReport } from './salvage/salvage-into.ts';
export { json, structured } from './schema/schema.ts';
export { upgrade } from './upgrade.ts';
