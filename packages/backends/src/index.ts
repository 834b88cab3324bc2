export * from './portable.ts';
export { directBackend, type DirectBackend, type DirectOptions } from './direct/direct-backend.ts';
export { backendAt, fileBackend, isPath } from './file/file-backend.ts';
export type { LatencyModel } from './direct/latency.ts';
export { PendingFile, type PendingOptions } from './file/pending-file.ts';
export { endsInSlash, withoutFinalSlash } from './file/paths.ts';
export { FaultInjector } from './fault/fault-backend.ts';
export { appliesTo, FAULT_KIND, InjectedError, isCrash } from './fault/faults.ts';
export { renameFile } from './support/file-names.ts';
