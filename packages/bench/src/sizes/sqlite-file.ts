import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { KeyKind } from '../keys/key-set.ts';
import { PEERS_FOLDER } from '../peers/install.ts';
import type { StoreSettings } from '../peers/store.ts';
import { LARGE_CACHE_BYTES } from '../peers/workloads.ts';
import { inScratchFolder } from '../scratch-folder.ts';

/** The size of the database that `write` makes and closes, in a scratch folder inside `parent`. */
export function sqliteFileBytes(
  parent: string,
  keyKind: KeyKind,
  write: (settings: StoreSettings) => unknown,
): Promise<number> {
  return inScratchFolder(parent, async (folder) => {
    await write({ folder, keyKind, cacheBytes: LARGE_CACHE_BYTES, peersFolder: PEERS_FOLDER });
    return statSync(join(folder, 'database')).size;
  });
}
