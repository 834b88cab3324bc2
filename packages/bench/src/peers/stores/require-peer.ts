import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { StoreSettings } from '../store.ts';

/** Loads another project's store. It is not in the workspace, so each adapter declares the part that it uses. */
export function requirePeer(name: string, { peersFolder }: Pick<StoreSettings, 'peersFolder'>): unknown {
  return createRequire(join(peersFolder, 'package.json'))(name);
}
