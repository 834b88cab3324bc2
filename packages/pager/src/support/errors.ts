/** Why an operation failed. Codes are stable; messages are not. */
export type ErrorCode =
  // Misuse: the call was refused and changed nothing.
  | 'INVALID_KEY'
  | 'INVALID_VALUE'
  | 'INVALID_OPTION'
  | 'UNSORTED_INPUT'
  | 'LIMIT_EXCEEDED'
  | 'READ_ONLY'
  | 'CLOSED'
  | 'MISUSE'
  | 'ALREADY_EXISTS'
  | 'CONFLICT'
  // The system refused a read, a write or a sync. `cause` holds its error.
  | 'IO'
  // The files cannot be used as they are.
  | 'NOT_FOUND'
  | 'NOT_AN_INDEX'
  | 'UNSUPPORTED_VERSION'
  | 'CORRUPT'
  | 'FOREIGN_LOG'
  | 'UNCLEAN'
  | 'FILE_REPLACED'
  // Another handle is in the way.
  | 'LOCKED'
  | 'SNAPSHOT_EXPIRED'
  // A tab that was running the call has ended. The call may have taken effect.
  | 'INTERRUPTED';

const LONGEST_MESSAGE = 1000;

/** Messages name paths and URLs in full, and those can be of any length. The cause and the advice are at the ends. */
function shorten(message: string): string {
  const half = LONGEST_MESSAGE / 2;
  return message.length > LONGEST_MESSAGE ? `${message.slice(0, half - 1)}…${message.slice(-half)}` : message;
}

/** A program can load both `aulid` and `aulid/web`, which have a class each. This marks the errors of either. */
const OURS = Symbol.for('aulid.error');

/** The class of every error that this library raises. */
export class AulidError extends Error {
  override readonly name: string = 'AulidError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(shorten(message), options);
    this.code = code;
  }

  /** @internal */
  get [OURS](): true {
    return true;
  }

  /** @internal */
  static override [Symbol.hasInstance](value: unknown): boolean {
    const isSubclass = !Object.hasOwn(this.prototype, OURS);
    return isSubclass ? super[Symbol.hasInstance](value) : OURS in Object(value);
  }
}

export const SALVAGE_ADVICE = 'salvage(), or aulid salvage, copies what is sound into a new file.';

export function hasCode(error: unknown, code: ErrorCode): error is AulidError {
  return error instanceof AulidError && error.code === code;
}

/** Whether an I/O error says that the disk, a quota or the limit on a file's size is used up. */
export function isDiskFull(error: unknown): boolean {
  const code = hasCode(error, 'IO') && (error.cause as { code?: unknown } | undefined)?.code;
  return code === 'ENOSPC' || code === 'EDQUOT' || code === 'EFBIG';
}

/** The error for a broken invariant. `problem` says what is wrong, and where if that is known. */
export function damaged(problem: string): AulidError {
  return new AulidError('CORRUPT', `The index is damaged: ${problem}. ${SALVAGE_ADVICE}`);
}

/** The error for a page that breaks an invariant. `problem` completes "page N ...". */
export function corruptPage(pageNumber: number, problem: string): AulidError {
  return damaged(`page ${pageNumber} ${problem}`);
}

/** Types whatever a backend threw. `action` completes "Could not ...". */
export function ioError(action: string, cause: unknown): AulidError {
  if (cause instanceof AulidError) return cause;
  const reason = cause instanceof Error ? cause.message : String(cause);
  return new AulidError('IO', `Could not ${action}: ${reason}${adviceOn(cause)}`, { cause });
}

const PERMISSION_FLAGS: Readonly<Record<string, string>> = {
  FileSystemRead: '--allow-fs-read',
  FileSystemWrite: '--allow-fs-write',
};

/** What to do about a failure whose own message does not say. */
function adviceOn(cause: unknown): string {
  const { code, permission = '', resource } = (cause ?? {}) as Record<string, string | undefined>;
  if (code === 'EMFILE' || code === 'ENFILE') {
    return ' (out of file descriptors: close some files, or raise the limit with ulimit -n)';
  }
  if (code === 'ERR_ACCESS_DENIED' && permission in PERMISSION_FLAGS) {
    return ` (Node.js needs ${PERMISSION_FLAGS[permission]} for ${resource})`;
  }
  return '';
}
