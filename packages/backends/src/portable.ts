// The part of this package that runs on any platform.
export { CRASHES, type Crash } from './fault/crashes.ts';
export { faultBackend, type FaultBackend, type FaultOptions } from './fault/fault-backend.ts';
export type { Fault, FaultKind, Operation } from './fault/faults.ts';
export { SimulatedDisk } from './fault/simulated-disk.ts';
export { memoryBackend, scratchBackend } from './memory/memory-backend.ts';
export { Random } from './support/random.ts';
export { readFile, readRange, withFile } from './support/whole-file.ts';
export { passOn } from './support/pass-on.ts';
export type { SectorCodec, SectorPlace } from './wrap/coded-sectors.ts';
export { wrapBackend } from './wrap/wrap-backend.ts';
