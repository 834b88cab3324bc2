import { AulidError, hasCode } from '../support/errors.ts';
import { logFault, type Logger } from '../support/logger.ts';

/**
 * Every write and sync of a store asks here first, and none is made after one has failed. What a failed write or sync
 * left on disk is unknown, and a second try could report a success that is not one.
 */
export class FailureLatch {
  /** The first failure, and whether a caller has been told of it. */
  failure: { readonly error: unknown; isReported: boolean } | undefined;
  /** The latch of the journal that has resumed. A sync that was still under way can have lost its writes too. */
  #successor: FailureLatch | undefined;
  readonly #name: string;
  readonly #logger: Logger | undefined;

  constructor(name: string, logger: Logger | undefined) {
    this.#name = name;
    this.#logger = logger;
  }

  assertWritable(): void {
    if (this.failure === undefined) return;
    const { error } = this.failure;
    this.failure.isReported = true;
    const reason = error instanceof Error ? error.message : String(error);
    throw new AulidError(
      error instanceof AulidError ? error.code : 'IO',
      `${this.#name} takes no more writes until it is reopened or resume() is called, after this failure: ${reason}`,
      { cause: hasCode(error, 'IO') ? error.cause : error },
    );
  }

  guard(write: () => void): void {
    this.assertWritable();
    try {
      write();
    } catch (error) {
      this.fail(error, true);
      throw error;
    }
  }

  /** For work that follows a commit or a rollback, which stands whatever happens. The next write reports a failure. */
  guardQuietly(write: () => void): void {
    try {
      if (this.failure === undefined) write();
    } catch (error) {
      this.fail(error, false);
    }
  }

  fail(error: unknown, isReported: boolean): void {
    this.failure ??= { error, isReported };
    if (this.#successor === undefined) logFault(this.#logger, error);
    else this.#successor.fail(error, false);
  }

  /** A latch for the same files that lets writes pass again. */
  renewed(): FailureLatch {
    return (this.#successor = new FailureLatch(this.#name, this.#logger));
  }
}
