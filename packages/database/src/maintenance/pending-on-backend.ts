import { scratchBackend, withFile } from '@aulid/backends/portable';
import {
  attempt,
  AulidError,
  cleaningUpOnError,
  closingAfter,
  hasContents,
  PageFile,
  quietly,
  runAll,
  SECTOR_BYTES,
  takeLock,
  withPageFile,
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
  #data: PageFile | undefined;
  /** The length of the contents that `discard` must leave, if there are any. */
  #oldLength: number | undefined;
  #start = 0;
  #isPublished = false;

  /** Throws at once if the target is taken. */
  constructor(target: Backend, { overwrite, source }: { overwrite: boolean; source: Backend }) {
    this.#target = target;
    attempt(`create ${target.name}`, () => refuseFilesOf(source, target));
    this.#unlock = takeLock(target, 0);
    const data = cleaningUpOnError(
      () => this.#openData(overwrite),
      () => this.discard(),
    );
    this.backend = scratchBackend(target.name, this.#windowOn(data));
  }

  flush(): Promise<void> {
    return (this.#data as PageFile).syncAsync();
  }

  async publish(): Promise<void> {
    const data = this.#data as PageFile;
    const start = this.#start;
    this.#oldLength = undefined;
    if (start > 0) this.#disownOldContents(data);
    this.#removeLog();
    const length = data.length() - start;
    for (let at = SECTOR_BYTES; start > 0 && at < length; at += MOVE_BYTES) {
      const part = new Uint8Array(Math.min(MOVE_BYTES, length - at));
      data.write(at, part.subarray(0, data.read(start + at, part)));
      await new Promise<void>(inNextTurn);
    }
    data.resize(length);
    await this.flush();
    data.write(0, this.#header);
    await this.flush();
    this.#isPublished = true;
    runAll(() => data.close(), this.#unlock);
  }

  discard(): void {
    if (this.#isPublished) return;
    const data = this.#data;
    if (this.#oldLength !== undefined) quietly(() => data?.resize(this.#oldLength as number));
    quietly(() => data?.close());
    if (this.#oldLength === undefined && data !== undefined) quietly(() => this.#target.remove('data'));
    quietly(this.#unlock);
  }

  #openData(overwrite: boolean): PageFile {
    const target = this.#target;
    if (!overwrite && hasContents(target)) {
      throw new AulidError(
        'ALREADY_EXISTS',
        `${target.name} is not empty. Choose another backend, or pass overwrite: true.`,
      );
    }
    this.#oldLength = withPageFile(target, 'data', (file) => file.length());
    this.#start = Math.ceil((this.#oldLength ?? 0) / SECTOR_BYTES) * SECTOR_BYTES;
    return (this.#data = PageFile.create(target, 'data'));
  }

  #windowOn(data: PageFile): Pager {
    const window = data.windowFrom(this.#start);
    const write: Pager['write'] = (offset, bytes) => {
      if (offset > 0) return window.write(offset, bytes);
      this.#header.set(bytes.subarray(0, SECTOR_BYTES));
      return window.write(0, new Uint8Array(SECTOR_BYTES));
    };
    return { ...window, write };
  }

  #disownOldContents(data: PageFile): void {
    data.write(0, new Uint8Array(SECTOR_BYTES));
    data.sync();
  }

  /** It is emptied first, as a power loss can bring a removed file back. */
  #removeLog(): void {
    const log = PageFile.open(this.#target, 'log', 'write');
    if (log !== undefined) closingAfter(log, () => (log.resize(0), log.sync()));
    PageFile.remove(this.#target, 'log');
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
