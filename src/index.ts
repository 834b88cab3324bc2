export * from './portable.ts';
export {
  directBackend,
  fileBackend,
  mappedBackend,
  type DirectBackend,
  type DirectOptions,
  type LatencyModel,
  type MappedBackend,
} from '@aulid/backends';
export type { SalvagedIndex, SalvageReport } from '@aulid/database';
export { open, openDatabase, salvage, upgrade } from './paths.ts';
export {
  openRemote,
  type RemoteCollection,
  type RemoteDatabase,
  type RemoteFetch,
  type RemoteIndex,
  type RemoteOptions,
  type RemoteRecordReader,
} from '@aulid/remote';
