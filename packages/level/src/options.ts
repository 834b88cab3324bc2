import type { DatabaseOptions } from '@aulid/core';
import type { AbstractDatabaseOptions } from 'abstract-level';

/** The options that are passed on to `openDatabase`. As is usual with Level, unknown ones are ignored. */
export const FILE_OPTIONS = [
  'poolPages',
  'pageSize',
  'checkpointPages',
  'readOnly',
  'lockTimeout',
  'leaseBytes',
  'logger',
] as const;

export type FileOptions = Pick<DatabaseOptions, (typeof FILE_OPTIONS)[number]>;

export interface AulidLevelOptions<K = string, V = string>
  extends AbstractDatabaseOptions<K, V>, FileOptions {}

export interface WriteOptions {
  /**
   * Whether to wait until the write, and all before it, would survive a power loss. Writes that wait at the same
   * time share one sync. Without it, a write survives a crash of the process.
   */
  sync?: boolean | undefined;
}

/** What an encoding may give. */
export type Format = string | Buffer | Uint8Array;

export interface IteratorLimits {
  /** `nextv` returns once its entries have more bytes than this. The default is 16 KiB. */
  highWaterMarkBytes?: number | undefined;
}
