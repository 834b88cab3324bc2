import { AulidLevel } from 'aulid/level';
import { requirePeer } from '../peers/stores/require-peer.ts';
import { serve } from '../worker-process.ts';
import { load, WORKLOADS, type Level, type WorkloadName } from './workloads.ts';

export type LevelName = 'aulid' | 'classic-level';

type ClassicLevel = Level & { compactRange(start: string, end: string): Promise<void> };

/** The size of AULID's default pool. */
const CACHE_BYTES = 64 * 2 ** 20;

let db: Level;
let loadedCount: number;

const methods = {
  async load(name: LevelName, count: number, path: string, peersFolder: string): Promise<void> {
    loadedCount = count;
    if (name === 'aulid') return load((db = new AulidLevel(path)), count);
    const { ClassicLevel } = requirePeer(name, { peersFolder }) as {
      ClassicLevel: new (path: string, options: object) => ClassicLevel;
    };
    const peer = new ClassicLevel(path, { cacheSize: CACHE_BYTES, compression: false });
    await load((db = peer), count);
    // Its reads are then at their fastest, and no compaction runs beside them.
    await peer.compactRange('', '~');
  },

  /** Returns the entries handled in a second. */
  async round(workload: WorkloadName, milliseconds: number): Promise<number> {
    const start = performance.now();
    let entries = 0;
    do entries += await WORKLOADS[workload](db, loadedCount);
    while (performance.now() - start < milliseconds);
    return (1000 * entries) / (performance.now() - start);
  },

  close: (): Promise<void> => db.close(),
};

export type LevelMethods = typeof methods;

serve(methods);
