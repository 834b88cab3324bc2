import { describe, utf8Length } from '@aulid/platform';
import { createDataFile, unfinishedWork } from './log/create-file.ts';
import { DataFile } from './format/data-file.ts';
import { AulidError } from './support/errors.ts';
import { isPageSize, MAX_SCHEMA_BYTES, type DataHeader } from './format/file-header.ts';
import { FILE_VERSIONS } from './format/versions.ts';
import { FailureLatch } from './commit/failure-latch.ts';
import type { Durability, JournalSettings } from './commit/journal.ts';
import { openJournal } from './commit/open-journal.ts';
import { SafeLogger, type Logger } from './support/logger.ts';
import {
  BACKEND,
  BOOLEAN,
  checkOptions,
  FUNCTION,
  integerFrom,
  oneOf,
  withMethods,
  type Rule,
} from './support/options.ts';
import { cleaningUpOnError, PageFile } from './io/page-file.ts';
import type { Backend } from './io/pager.ts';
import { afterCreation } from './io/take-lock.ts';
import { PageSaver } from './lease/page-saver.ts';
import { openForReader } from './log/replacement.ts';
import { installStagedFile } from './log/staged-file.ts';
import { joinSharedHandles } from './shared/join.ts';
import { Workspace } from './transaction/workspace.ts';
import { ReadingStore } from './store/reading-store.ts';
import type { Store } from './store/store.ts';
import { WriterFiles } from './store/writer-files.ts';
import { WritingStore } from './store/writing-store.ts';

const DEFAULT_PAGE_SIZE = 4096;
const DEFAULT_POOL_BYTES = 64 * 1024 * 1024;
const DEFAULT_LEASE_BYTES = 2 ** 30;
const SHARED_LOCK_MILLISECONDS = 5000;

/** The options that do not shape the file, and may differ from one open to the next. */
export interface HandleOptions {
  /** The size of the buffer pool, or 0 for none. The default is 64 MiB's worth. */
  poolPages?: number | undefined;
  durability?: Durability | undefined;
  /**
   * A commit that takes the log past this many pages is followed by a checkpoint. The default is 16 MiB's worth in
   * version 1, and 64 MiB's worth in version 2.
   */
  checkpointPages?: number | undefined;
  /** The most that a writer saves on disk so that long reads by other handles can finish. The default is 1 GiB. */
  leaseBytes?: number | undefined;
  /**
   * How many milliseconds to wait, blocking the thread, for another writer to close. The default is 0. A shared handle
   * also waits this long for each turn, and its default is 5,000.
   */
  lockTimeout?: number | undefined;
  /** Lets any number of processes and threads that open the file in this way write to it, by taking turns. */
  shared?: boolean | undefined;
  readOnly?: boolean | undefined;
  logger?: Logger | undefined;
}

export interface StoreOptions extends HandleOptions {
  /** Up to 480 bytes that a new file keeps, to say which structure it holds. */
  schema: string;
  /** Sees an existing file's schema before anything is written, and throws to refuse it. The default wants `schema`. */
  checkSchema?: ((stored: string) => void) | undefined;
  /** A power of two from 512 to 65,536. The default is 4,096. */
  pageSize?: number | undefined;
  /** The version of a file that has to be created. The default is 1. An existing file keeps its own. */
  fileVersion?: 1 | 2 | undefined;
}

export const STORE_RULES: Readonly<Record<string, Rule>> = {
  pageSize: { accepts: isPageSize, expected: 'a power of two from 512 to 65536' },
  fileVersion: oneOf(1, 2),
  poolPages: integerFrom(0),
  durability: oneOf('full', 'relaxed', 'off'),
  checkpointPages: integerFrom(1),
  leaseBytes: integerFrom(0),
  lockTimeout: {
    accepts: (value) => typeof value === 'number' && value >= 0,
    expected: 'a number of milliseconds from 0 to Infinity',
  },
  shared: BOOLEAN,
  readOnly: BOOLEAN,
  logger: withMethods('a pino logger', 'debug', 'info', 'warn', 'error'),
};

const SCHEMA_RULES: Readonly<Record<string, Rule>> = {
  schema: {
    accepts: (value) => typeof value === 'string' && utf8Length(value) <= MAX_SCHEMA_BYTES,
    expected: `a string of at most ${MAX_SCHEMA_BYTES} bytes`,
  },
  checkSchema: FUNCTION,
};

/** Opens the store on `backend`, recovering its last commit. A writer creates what is missing. */
export function openStore(backend: Backend, options: StoreOptions): Store {
  checkArguments(backend, options);
  const open = options.readOnly ? openForReading : options.shared ? openShared : openForWriting;
  return open(backend, options, SafeLogger.around(options.logger));
}

/** `openStore` with `readOnly`. A bundle that uses only this one leaves out the writer's code. */
export function openReadOnlyStore(backend: Backend, options: StoreOptions): Store {
  checkArguments(backend, options);
  return openForReading(backend, options, SafeLogger.around(options.logger));
}

function checkArguments(backend: Backend, options: StoreOptions): void {
  checkOptions('openStore', options, { ...SCHEMA_RULES, ...STORE_RULES });
  if (options.schema === undefined) throw new AulidError('INVALID_OPTION', 'openStore needs a schema.');
  if (!BACKEND.accepts(backend)) {
    throw new AulidError('MISUSE', `Expected a path or a backend, not ${describe(backend)}.`);
  }
  if (new Uint8Array(Uint16Array.of(1).buffer)[0] !== 1)
    throw new AulidError('LIMIT_EXCEEDED', 'Only little-endian machines are supported.');
}

function openForReading(backend: Backend, options: StoreOptions, logger: SafeLogger | undefined): Store {
  const take = (data: DataFile): Store => {
    checkHeader(data, options);
    return new ReadingStore(data, (header) => poolPagesOf(options, header), logger);
  };
  return afterCreation(backend, options.lockTimeout ?? 0, () => openForReader(backend, take));
}

function openForWriting(given: Backend, options: StoreOptions, logger: SafeLogger | undefined): Store {
  const files = new WriterFiles(given, options.lockTimeout ?? 0);
  const { backend } = files;
  let file: PageFile | undefined;
  return cleaningUpOnError(
    () => {
      file = PageFile.open(backend, 'data', 'write');
      let data: DataFile;
      const work = unfinishedWork(backend, file);
      const isNewFile = work === 'creation';
      if (isNewFile || file === undefined) {
        file ??= PageFile.create(backend, 'data');
        files.dropUnrelatedLog(file);
        data = createDataFile(backend, file, {
          version: FILE_VERSIONS[options.fileVersion ?? 1],
          pageSize: options.pageSize ?? DEFAULT_PAGE_SIZE,
          schema: options.schema,
        });
      } else {
        if (work === 'replacement') installStagedFile(backend, file);
        data = new DataFile(backend, file);
        checkHeader(data, options);
        files.dropUnrelatedLog(file);
      }
      files.watch(data);
      const journal = openJournal(data, settingsOf(data, options, logger), isNewFile);
      return new WritingStore(
        new Workspace(journal, poolPagesOf(options, data.header), logger),
        journal,
        files,
      );
    },
    () => file?.close(),
    files.unlock,
  );
}

function openShared(backend: Backend, options: StoreOptions, logger: SafeLogger | undefined): Store {
  if (options.durability === 'off' || options.fileVersion === 1) {
    const other = options.fileVersion === 1 ? 'fileVersion: 1' : "durability: 'off'";
    throw new AulidError('INVALID_OPTION', `shared: true cannot go with ${other}.`);
  }
  return joinSharedHandles(backend, {
    lockTimeout: options.lockTimeout ?? SHARED_LOCK_MILLISECONDS,
    prepare: (unlocked) => openForWriting(unlocked, { ...options, fileVersion: 2 }, logger).close(),
    settingsFor(data) {
      checkHeader(data, options);
      return { ...settingsOf(data, options, logger), poolPages: poolPagesOf(options, data.header) };
    },
  });
}

function settingsOf(data: DataFile, options: StoreOptions, logger: SafeLogger | undefined): JournalSettings {
  const { version, pageSize } = data.header;
  return {
    saver: new PageSaver(data, options.leaseBytes ?? DEFAULT_LEASE_BYTES),
    latch: new FailureLatch(data.backend.name, logger),
    durability: options.durability ?? 'full',
    checkpointPages: options.checkpointPages ?? version.checkpointBytes / pageSize,
    logger,
  };
}

function checkHeader({ backend, header }: DataFile, options: StoreOptions): void {
  if (options.checkSchema !== undefined) {
    options.checkSchema(header.schema);
  } else if (header.schema !== options.schema) {
    const message = `${backend.name} holds ${describe(header.schema)}, not ${describe(options.schema)}.`;
    throw new AulidError('NOT_AN_INDEX', message);
  }
  if (options.shared && !options.readOnly && header.version.number === 1) {
    const message = `${backend.name} is a version 1 file, which cannot be shared. Convert it with upgrade(path) or aulid upgrade.`;
    throw new AulidError('UNSUPPORTED_VERSION', message);
  }
  if (options.pageSize !== undefined && options.pageSize !== header.pageSize) {
    const message = `pageSize is ${options.pageSize}, but ${backend.name} was created with ${header.pageSize}.`;
    throw new AulidError('INVALID_OPTION', message);
  }
}

function poolPagesOf(options: StoreOptions, header: DataHeader): number {
  return options.poolPages ?? DEFAULT_POOL_BYTES / header.pageSize;
}
