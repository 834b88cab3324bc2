import { AulidError } from './errors.ts';

type LogMethod = (fields: Record<string, unknown>, message: string) => void;

/** The part of a `pino` logger that is used. Each record has an `event` field. */
export interface Logger {
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
}

/** Logs a failure of the disk, and no mistake of the caller's. */
export function logFault(logger: Logger | undefined, error: unknown): void {
  if (error instanceof AulidError && (error.code === 'IO' || error.code === 'CORRUPT')) {
    logger?.error({ event: 'fault', code: error.code }, error.message);
  }
}
