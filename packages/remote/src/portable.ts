// This package on `fetch` alone, for browsers and edge runtimes.
import type { RemoteDatabase } from './api/handles.ts';
import type { RemoteOptions } from './api/options.ts';
import { openRemoteIn } from './open-remote.ts';

export type { RemoteCollection, RemoteDatabase, RemoteIndex, RemoteRecordReader } from './api/handles.ts';
export type { RemoteFetch, RemoteOptions } from './api/options.ts';

/** Opens a closed file for reading: at a URL, which may be relative to the page, or in place in a `Blob` or a `File`. */
export function openRemote(
  source: string | URL | Blob,
  options: RemoteOptions = {},
): Promise<RemoteDatabase> {
  const { document, location } = globalThis as {
    document?: { baseURI: string };
    location?: { href: string };
  };
  return openRemoteIn({ base: document?.baseURI ?? location?.href }, source, options);
}
