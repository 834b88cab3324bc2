import { readRange, scratchBackend, withFile } from '@aulid/backends/portable';
import {
  attempt,
  AulidError,
  cleaningUpOnError,
  ioError,
  quietly,
  runAll,
  SECTOR_BYTES,
  takeLock,
  writeFully,
  type Backend,
  type Pager,
} from '@aulid/pager';
import { inNextTurn } from '@aulid/platform';
import type { PendingCopy } from './copy-database.ts';

const MOVE_BYTES = 1024 * 1024;
const OWN_FILES = ['', '-wal', '-lock'];

/**
 * A copy on a backend, which has no rename to make a file appear whole.
 *
 * The copy is built past the end of whatever the data file holds, where a database ignores it. Its first sector stays
 * in memory, and is written last of all. So a crash leaves the old contents, the whole copy or a file that is refused.
 * The old contents last until `publish`, which moves the copy down over them.
 */
export class PendingOnBackend implements PendingCopy {
  readonly backend: Backend;
  readonly #target: Backend;
  readonly #unlock: () => void;
  readonly #header = new Uint8Array(SECTOR_BYTES);
  #data: Pager | undefined;
  /** The length of the contents that `discard` must leave, if there are any. */
  #oldLength: number | undefined;
  #start = 0;
  #isPublished = false;

  /** Throws at once if the target is taken. */
  constructor(target: Backend, { overwrite, source }: { overwrite: boolean; source: Backend }) {
    this.#target = target;
    this.#typed(() => refuseFilesOf(source, target));
    this.#unlock = takeLock(target, 0);
    const data = cleaningUpOnError(
      () => this.#typed(() => this.#openData(overwrite)),
      () => this.discard(),
    );
    this.backend = scratchBackend(target.name, this.#windowOn(data));
  }

  async flush(): Promise<void> {
    const data = this.#data as Pager;
    try {
      await (data.syncAsync === undefined ? data.sync() : data.syncAsync());
    } catch (cause) {
      throw ioError(`sync ${this.#target.name}`, cause);
    }
  }

  async publish(): Promise<void> {
    const data = this.#data as Pager;
    const start = this.#start;
    this.#oldLength = undefined;
    const length = this.#typed(() => {
      if (start > 0) this.#disownOldContents(data);
      this.#removeLog();
      return data.length() - start;
    });
    for (let at = SECTOR_BYTES; start > 0 && at < length; at += MOVE_BYTES) {
      this.#typed(() => writeFully(data, at, readRange(data, start + at, Math.min(MOVE_BYTES, length - at))));
      await new Promise<void>(inNextTurn);
    }
    this.#typed(() => data.truncate(length));
    await this.flush();
    this.#typed(() => writeFully(data, 0, this.#header));
    await this.flush();
    this.#isPublished = true;
    this.#typed(() => runAll(() => data.close(), this.#unlock));
  }

  discard(): void {
    if (this.#isPublished) return;
    const data = this.#data;
    if (this.#oldLength !== undefined) quietly(() => data?.truncate(this.#oldLength as number));
    quietly(() => data?.close());
    if (this.#oldLength === undefined && data !== undefined) quietly(() => this.#target.remove('data'));
    quietly(this.#unlock);
  }

  #openData(overwrite: boolean): Pager {
    const target = this.#target;
    const [dataLength, logLength] = (['data', 'log'] as const).map((file) =>
      withFile(target, file, 'read', (pager) => pager.length()),
    );
    if (!overwrite && (dataLength || logLength)) {
      throw new AulidError(
        'ALREADY_EXISTS',
        `${target.name} is not empty. Choose another backend, or pass overwrite: true.`,
      );
    }
    this.#oldLength = dataLength;
    this.#start = Math.ceil((dataLength ?? 0) / SECTOR_BYTES) * SECTOR_BYTES;
    this.#data = target.open('data', 'create');
    if (this.#data === undefined) throw new Error('the backend made no file');
    return this.#data;
  }

  #windowOn(data: Pager): Pager {
    const start = this.#start;
    return {
      read: (offset, into) => data.read(start + offset, into),
      write: (offset, bytes) => {
        if (offset > 0) return data.write(start + offset, bytes);
        this.#header.set(bytes.subarray(0, SECTOR_BYTES));
        return data.write(start, new Uint8Array(SECTOR_BYTES));
      },
      length: () => Math.max(0, data.length() - start),
      truncate: (length) => data.truncate(start + length),
      sync() {},
      close() {},
    };
  }

  #disownOldContents(data: Pager): void {
    writeFully(data, 0, new Uint8Array(SECTOR_BYTES));
    data.sync();
  }

  /** It is emptied first, as a power loss can bring a removed file back. */
  #removeLog(): void {
    withFile(this.#target, 'log', 'write', (log) => (log.truncate(0), log.sync()));
    this.#target.remove('log');
  }

  #typed<T>(action: () => T): T {
    return attempt(`create ${this.#target.name}`, action);
  }
}

function refuseFilesOf(source: Backend, target: Backend): void {
  const [sourcePath, targetPath] = [source, target].map((backend) =>
    withFile(backend, 'data', 'read', ({ watch }) => watch?.path?.()),
  );
  const isOwnFile =
    sourcePath !== undefined && OWN_FILES.some((suffix) => sourcePath + suffix === targetPath);
  if (source === target || isOwnFile)
    throw new AulidError('MISUSE', `${target.name} is a file of the index that is being copied.`);
}
