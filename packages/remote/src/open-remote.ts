import type { AnyKeyType, AnyValueType, IndexOptions, OrderedIndex } from '@aulid/core';
import { DATABASE_SCHEMA, openFile, type OpenDatabase } from '@aulid/database';
import { AulidError, checkOptions } from '@aulid/pager';
import type { RemoteDatabase, RemoteIndex } from './api/handles.ts';
import { DEFAULTS, REMOTE_RULES, type RemoteOptions } from './api/options.ts';
import { Chunks } from './cache/chunks.ts';
import { FetchingBackend } from './cache/fetching-backend.ts';
import { Address } from './http/address.ts';
import { Edition } from './http/edition.ts';
import { RangeClient } from './http/range-client.ts';
import { FetchedIndex } from './remote-index.ts';

/**
 * Opens a closed file of either version at an http or https URL, for reading. The server must support range
 * requests. A file that was compacted opens in one request.
 */
export async function openRemote(url: string | URL, options: RemoteOptions = {}): Promise<RemoteDatabase> {
  const address = new Address(url);
  checkOptions('openRemote', options, REMOTE_RULES);
  const { poolPages, signal, concurrency = DEFAULTS.concurrency } = options;
  signal?.throwIfAborted();
  const lifetime = new AbortController();
  signal?.addEventListener('abort', () => lifetime.abort(signal.reason), { signal: lifetime.signal });
  const close = (): void => lifetime.abort(new AulidError('CLOSED', `${address.name} has been closed.`));
  try {
    const edition = await Edition.open(new RangeClient(address, options, lifetime.signal));
    const backend = new FetchingBackend(address.name, edition, concurrency, lifetime.signal);
    const database = await backend.run(new Chunks('forward'), () =>
      openFile(backend, { readOnly: true, poolPages, schema: DATABASE_SCHEMA }),
    );
    backend.observe(database.file.store.pages);
    lifetime.signal.addEventListener('abort', () => database.close());
    return remoteDatabase(database, backend, concurrency, close);
  } catch (error) {
    close();
    throw error;
  }
}

function remoteDatabase(
  database: OpenDatabase,
  backend: FetchingBackend,
  concurrency: number,
  close: () => void,
): RemoteDatabase {
  return {
    fileVersion: database.fileVersion,
    index: <K extends AnyKeyType, V extends AnyValueType>(name: string, options?: IndexOptions<K, V>) =>
      backend.run(new Chunks('forward'), (): RemoteIndex<K, V> => {
        const index = database.index(name, options) as unknown as OrderedIndex<K, V>;
        return new FetchedIndex(index, backend, concurrency);
      }),
    names: () => backend.run(new Chunks('forward'), () => database.names()),
    close: async () => close(),
    [Symbol.asyncDispose]: async () => close(),
  };
}
