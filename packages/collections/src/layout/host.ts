import {
  SCALAR_KEY_RULE,
  type AnyKeyType,
  type AnyValueType,
  type DatabaseIndex,
  type IndexOptions,
  type ScalarKeyType,
} from '@aulid/core';

export type AnyIndex = DatabaseIndex<AnyKeyType, AnyValueType>;
export type Field = readonly [name: string, type: ScalarKeyType];

/**
 * A collection is a few plain indexes, its *parts*. This is the member `part` of their schemas, and together these are
 * the collection's definition. A release that does not know the member refuses the index, and so cannot leave it stale.
 */
export interface PartSchema {
  /** The part's name is that of its collection, followed by this. */
  readonly suffix: string;
  /** The fields that its keys are made of. */
  readonly fields?: readonly Field[];
  readonly unique?: boolean;
}

export function isPartSchema(value: unknown): value is PartSchema {
  const { suffix, fields = [], unique = false, ...unknown } = Object(value) as Record<string, unknown>;
  const isField = (field: unknown): boolean =>
    Array.isArray(field) && typeof field[0] === 'string' && SCALAR_KEY_RULE.accepts(field[1]);
  const hasFields = Array.isArray(fields) && fields.every(isField);
  return (
    typeof suffix === 'string' &&
    hasFields &&
    typeof unique === 'boolean' &&
    Object.keys(unknown).length === 0
  );
}

export interface Part extends PartSchema {
  readonly index: AnyIndex;
}

/** What collections need of a database, besides the public methods of its indexes. */
export interface Host {
  readonly fileName: string;
  readonly isReadOnly: boolean;
  /** Changes when a part is created, dropped or renamed, at a rollback, and when the handle moves to another's commit. */
  readonly version: number;
  /** Throws if `owner` is the name of a plain index. */
  partsOf(owner: string): Part[];
  /** `names` are the property names that its structured values write as numbers. */
  createPart(owner: string, part: PartSchema, options: IndexOptions, names?: string[]): AnyIndex;
  dropPart(owner: string, suffix: string): void;
  /** As `Database.transaction`, but a read-only handle refuses it. */
  transaction<T>(action: () => T): T;
  /** Runs `action` in the transaction that is running, or else in a new one. That spares a savepoint. */
  inTransaction<T>(action: () => T): T;
  /** Runs writes, within a transaction, that must not be parted: if they throw, that transaction cannot commit. */
  indivisibly(writes: () => void): void;
  /** Runs reads that all see one commit. They may be run again. */
  consistently<T>(reads: () => T): T;
}
