import type { RemoteDatabase } from './api/handles.ts';
import type { RemoteOptions } from './api/options.ts';
import { nodeTransport } from './node-transport.ts';
import { openRemoteIn } from './open-remote.ts';

export type { RemoteCollection, RemoteDatabase, RemoteIndex, RemoteRecordReader } from './api/handles.ts';
export type { RemoteFetch, RemoteOptions } from './api/options.ts';

/**
 * Opens a closed file of either version for reading: at an http or https URL, or in a `Blob`. A server must support
 * range requests. A file that was compacted opens in one request.
 */
export function openRemote(
  source: string | URL | Blob,
  options: RemoteOptions = {},
): Promise<RemoteDatabase> {
  return openRemoteIn({ transport: nodeTransport() }, source, options);
}
