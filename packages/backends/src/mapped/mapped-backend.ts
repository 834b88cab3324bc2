import { runAll, type Backend, type FileRole, type OpenMode } from '@aulid/pager';
import { FileBackend } from '../file/file-backend.ts';
import { FilePager, type OpenFile } from '../file/file-pager.ts';
import type { FileShelf } from '../file/file-shelf.ts';
import { isSyncDenied } from '../file/write-through.ts';
import { MappedFile } from './mapped-file.ts';
import { fileMapper, type MapFile } from './memory-map.ts';

export interface MappedBackend extends Backend {
  /**
   * `'plain'` if it reads as `fileBackend` does, because the runtime cannot map files. It also turns `'plain'` once a
   * file that it has opened could not be mapped safely.
   */
  readonly mode: 'mapped' | 'plain';
}

/** The largest page. */
const MAX_COPIED_BYTES = 2 ** 16;

class MappedPager extends FilePager {
  readonly #mapped: MappedFile;
  #lastEnd = 0;

  constructor(file: OpenFile, mapFile: MapFile, onRefusal: () => void) {
    super(file);
    this.#mapped = new MappedFile(
      { descriptor: file.descriptor, identity: this.identity, shelf: file.shelf as FileShelf },
      mapFile,
      onRefusal,
    );
  }

  /** A read that goes on from the last one is left to the system, which then reads ahead. */
  override read(offset: number, into: Uint8Array): number {
    const isScattered = offset !== this.#lastEnd;
    this.#lastEnd = offset + into.length;
    return isScattered && this.#copy(offset, into) ? into.length : super.read(offset, into);
  }

  override peek(offset: number, into: Uint8Array): number {
    return this.#copy(offset, into) ? into.length : super.peek(offset, into);
  }

  override close(): void {
    runAll(
      () => this.#mapped.close(),
      () => super.close(),
    );
  }

  #copy(offset: number, into: Uint8Array): boolean {
    const isValid = Number.isInteger(offset) && offset >= 0;
    return isValid && into.length > 0 && into.length <= MAX_COPIED_BYTES && this.#mapped.copy(offset, into);
  }
}

class MappedFileBackend extends FileBackend implements MappedBackend {
  readonly #mapFile = fileMapper();
  #mode: MappedBackend['mode'] = this.#mapFile === undefined ? 'plain' : 'mapped';

  get mode(): MappedBackend['mode'] {
    return this.#mode;
  }

  /** The log is cut too often to be mapped. */
  protected override openPager(role: FileRole, mode: OpenMode): FilePager | undefined {
    if (mode !== 'read' && isSyncDenied()) this.#mode = 'plain';
    if (role === 'log' || this.#mapFile === undefined || this.#mode === 'plain')
      return super.openPager(role, mode);
    const file = this.openFile(role, mode, 0);
    return file && new MappedPager(file, this.#mapFile, () => (this.#mode = 'plain'));
  }
}

/**
 * Like `fileBackend`, but copies pages from a mapping of the data file, which spares each pool miss a system call. The
 * files are the same, and either backend opens them.
 */
export function mappedBackend(path: string | URL): MappedBackend {
  return new MappedFileBackend(path);
}
