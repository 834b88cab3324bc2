import { AulidError } from './errors.ts';

type LogMethod = (fields: Record<string, unknown>, message: string) => void;

/** The part of a `pino` logger that is used. Each record has an `event` field. */
export interface Logger {
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
}

/**
 * Stands between a store and the user's logger, which must not harm a write that is under way. It drops whatever that
 * logger throws. And since that logger may use the store, it can hold records back until the write has ended.
 */
export class SafeLogger implements Logger {
  readonly debug = this.#methodFor('debug');
  readonly info = this.#methodFor('info');
  readonly warn = this.#methodFor('warn');
  readonly error = this.#methodFor('error');
  readonly #logger: Logger;
  #held: (() => void)[] | undefined;
  /** The records that the logger's own calls cause are dropped, or one could lead to the next for ever. */
  #isPassing = false;

  private constructor(logger: Logger) {
    this.#logger = logger;
  }

  static around(logger: Logger | undefined): SafeLogger | undefined {
    return logger && new SafeLogger(logger);
  }

  /** Passes on the records that come during `action` once it has ended, and any call around it. */
  holdDuring<T>(action: () => T): T {
    if (this.#held !== undefined) return action();
    const held: (() => void)[] = (this.#held = []);
    try {
      return action();
    } finally {
      this.#held = undefined;
      for (const pass of held) pass();
    }
  }

  #methodFor(level: keyof Logger): LogMethod {
    return (fields, message) => {
      if (this.#isPassing) return;
      if (this.#held === undefined) this.#pass(level, fields, message);
      else this.#held.push(() => this.#pass(level, fields, message));
    };
  }

  #pass(level: keyof Logger, fields: Record<string, unknown>, message: string): void {
    this.#isPassing = true;
    try {
      const result: unknown = this.#logger[level](fields, message);
      if (result instanceof Promise) result.catch(() => {});
    } catch {
      // The logger itself has failed, so there is nowhere to report this.
    }
    this.#isPassing = false;
  }
}

/**
 * Holds a logger's records back until `write` has ended. A logger that used the store meanwhile would meet half-changed
 * pages, and overwrite the write's arguments.
 */
export function holdingRecords<T>(logger: SafeLogger | undefined, write: () => T): T {
  return logger === undefined ? write() : logger.holdDuring(write);
}

/** Logs I/O errors and damage. Errors of usage are not logged. */
export function logFault(logger: Logger | undefined, error: unknown): void {
  if (error instanceof AulidError && (error.code === 'IO' || error.code === 'CORRUPT')) {
    logger?.error({ event: 'fault', code: error.code }, error.message);
  }
}
