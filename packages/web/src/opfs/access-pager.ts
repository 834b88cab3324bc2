import { AulidError, type Pager } from '@aulid/pager';

/** A pager on an access handle, which it shares with the other pagers of that file and does not close. */
export class AccessPager implements Pager {
  readonly #handle: FileSystemSyncAccessHandle;
  readonly #isWritable: boolean;
  #onClose: (() => void) | undefined;

  constructor(handle: FileSystemSyncAccessHandle, isWritable = true, onClose?: () => void) {
    this.#handle = handle;
    this.#isWritable = isWritable;
    this.#onClose = onClose;
  }

  read(offset: number, into: Uint8Array): number {
    return this.#handle.read(into, { at: offset });
  }

  write(offset: number, bytes: Uint8Array): number {
    const written = this.#change(() => this.#handle.write(bytes, { at: offset }));
    // Past the quota, Firefox writes nothing, and Chrome can return an error's number in place of a count.
    if (written > bytes.length || (written === 0 && bytes.length > 0)) throw quotaError();
    return written;
  }

  length(): number {
    return this.#handle.getSize();
  }

  truncate(length: number): void {
    this.#change(() => this.#handle.truncate(length));
  }

  /** The quota counts a file's length, so bytes within that length can always be overwritten. */
  reserve(length: number): void {
    if (length > this.length()) this.truncate(length);
  }

  sync(): void {
    if (this.#isWritable) this.#change(() => this.#handle.flush());
  }

  close(): void {
    this.#onClose?.();
    this.#onClose = undefined;
  }

  #change<T>(action: () => T): T {
    if (!this.#isWritable) throw new AulidError('READ_ONLY', 'The file was opened for reading.');
    try {
      return action();
    } catch (cause) {
      throw withQuotaCode(cause);
    }
  }
}

/** The store knows a full disk by the code that servers give it. Other errors are returned as they are. */
export function withQuotaCode(cause: unknown): unknown {
  const { name } = cause as Error;
  return name === 'QuotaExceededError' || name === 'NS_ERROR_FILE_NO_DEVICE_SPACE'
    ? quotaError(cause)
    : cause;
}

function quotaError(cause?: unknown): Error {
  const error = new Error("this site's storage quota is full, or the disk is", { cause });
  return Object.assign(error, { name: 'QuotaExceededError', code: 'ENOSPC' });
}
