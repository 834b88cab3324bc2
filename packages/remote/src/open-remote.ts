import type { AnyKeyType, AnyValueType, IndexOptions } from '@aulid/core';
import { openResumable, type ResumableFile } from '@aulid/database';
import { AulidError, checkOptions, hasCode } from '@aulid/pager';
import type { RemoteDatabase } from './api/handles.ts';
import { DEFAULTS, REMOTE_RULES, type RemoteOptions } from './api/options.ts';
import { Chunks } from './cache/chunks.ts';
import { FetchingBackend } from './cache/fetching-backend.ts';
import { Address } from './http/address.ts';
import { BlobReader } from './http/blob-reader.ts';
import { Edition } from './http/edition.ts';
import { standInFor } from './http/faults.ts';
import { RangeClient } from './http/range-client.ts';
import type { Transport } from './http/transport.ts';
import { remoteCollection } from './remote-collection.ts';
import { FetchedIndex } from './remote-index.ts';

/** What differs between Node.js and the web. */
export interface Surroundings {
  /** What a relative URL is relative to. */
  readonly base?: string | undefined;
  /** Serves in place of the global `fetch`. */
  readonly transport?: Transport | undefined;
}

export async function openRemoteIn(
  { base, transport }: Surroundings,
  source: string | URL | Blob,
  options: RemoteOptions,
): Promise<RemoteDatabase> {
  checkOptions('openRemote', options, REMOTE_RULES);
  const { poolPages, signal, concurrency = DEFAULTS.concurrency } = options;
  signal?.throwIfAborted();
  const lifetime = new AbortController();
  const ranges =
    source instanceof Blob
      ? new BlobReader(source, lifetime.signal)
      : new RangeClient(new Address(source, base), options, lifetime.signal, transport);
  signal?.addEventListener('abort', () => lifetime.abort(signal.reason), { signal: lifetime.signal });
  const close = (): void => lifetime.abort(new AulidError('CLOSED', `${ranges.name} has been closed.`));
  try {
    const edition = await Edition.open(ranges);
    const backend = new FetchingBackend(ranges.name, edition, concurrency, lifetime.signal);
    const database = await openEdition(edition, backend, poolPages);
    lifetime.signal.addEventListener('abort', () => database.close());
    return remoteDatabase(database, backend, concurrency, close);
  } catch (error) {
    close();
    throw error;
  }
}

async function openEdition(
  edition: Edition,
  backend: FetchingBackend,
  poolPages: number | undefined,
): Promise<ResumableFile> {
  const { beforeExtent } = backend;
  try {
    const file = await backend.run(new Chunks('forward'), () =>
      openResumable(backend, { poolPages, beforeExtent }),
    );
    edition.setPageSize(file.pageSize);
    return file;
  } catch (error) {
    const standIn = hasCode(error, 'NOT_AN_INDEX') && standInFor(edition.front.bytes);
    throw standIn ? new AulidError('NOT_AN_INDEX', `${backend.name} is not an index. ${standIn}`) : error;
  }
}

function remoteDatabase(
  database: ResumableFile,
  backend: FetchingBackend,
  concurrency: number,
  close: () => void,
): RemoteDatabase {
  return {
    fileVersion: database.fileVersion,
    index: <K extends AnyKeyType, V extends AnyValueType>(name: string, options?: IndexOptions<K, V>) =>
      backend.run(
        new Chunks('forward'),
        () => new FetchedIndex(database.index(name, options), backend, concurrency),
      ),
    collection: (name: string, definition?: unknown) =>
      backend.run(new Chunks('forward'), () => {
        const source = database.collection(name, definition);
        return remoteCollection(source, (index) => new FetchedIndex(index, backend, concurrency)) as never;
      }),
    collections: () => backend.run(new Chunks('forward'), () => database.collections()),
    names: () => backend.run(new Chunks('forward'), () => database.names()),
    close: async () => close(),
    [Symbol.asyncDispose]: async () => close(),
  };
}
