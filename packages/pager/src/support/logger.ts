import { AulidError } from './errors.ts';

type LogMethod = (fields: Record<string, unknown>, message: string) => void;

/** The part of a `pino` logger that is used. Each record has an `event` field. */
export interface Logger {
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
}

/** Drops whatever `logger` throws. It is called in the middle of commits, which must not fail on its account. */
export function harmless(logger: Logger | undefined): Logger | undefined {
  if (logger === undefined) return undefined;
  const method =
    (level: keyof Logger): LogMethod =>
    (fields, message) => {
      try {
        const result: unknown = logger[level](fields, message);
        if (result instanceof Promise) result.catch(() => {});
      } catch {
        // The logger was the only place to report this.
      }
    };
  return { debug: method('debug'), info: method('info'), warn: method('warn'), error: method('error') };
}

/** Logs a failure of the disk, and no mistake of the caller's. */
export function logFault(logger: Logger | undefined, error: unknown): void {
  if (error instanceof AulidError && (error.code === 'IO' || error.code === 'CORRUPT')) {
    logger?.error({ event: 'fault', code: error.code }, error.message);
  }
}
