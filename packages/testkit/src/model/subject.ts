export interface ScanOptions {
  gte?: unknown;
  gt?: unknown;
  lte?: unknown;
  lt?: unknown;
  prefix?: unknown;
  reverse?: boolean | undefined;
  limit?: number | undefined;
}

type Pair = [key: unknown, value: unknown];

export type SubjectKeys =
  | 'uint64'
  | 'int64'
  | 'float64'
  | 'date'
  | 'string'
  | 'bytes'
  | 'uuid'
  | 'ip'
  | 'boolean'
  | readonly SubjectKeys[];

export interface SubjectFormat {
  readonly keys: SubjectKeys;
  readonly values: 'uint64' | 'int64' | 'float64' | 'bytes' | 'string' | 'json' | 'structured';
  readonly duplicates: boolean;
  /** A structure that has one is an index of this library, and so has the `LaterMethods`. */
  readonly fileVersion?: number | undefined;
}

/** The methods that the model check tries beside those that it was asked to. */
export interface LaterMethods {
  getMany(keys: unknown[]): unknown[];
  count(bounds: ScanOptions): number;
  keys(options: ScanOptions): Iterable<unknown>;
  clear(): void;
}

/** The part of an `Index` that the model check uses. */
export interface Subject {
  readonly format: SubjectFormat;
  readonly size: number;
  get(key: unknown): unknown;
  getAll(key: unknown): Iterable<unknown>;
  has(key: unknown): boolean;
  floor(key: unknown): Pair | undefined;
  ceiling(key: unknown): Pair | undefined;
  first(): Pair | undefined;
  last(): Pair | undefined;
  range(options: ScanOptions): Iterable<Pair>;
  columns(
    options: ScanOptions & { batchSize?: number | undefined },
  ): Iterable<{ keys: ArrayLike<unknown>; values: ArrayLike<unknown> }>;
  bulkLoad(pairs: unknown, options?: { fill?: number | undefined }): unknown;
  put(key: unknown, value: unknown): unknown;
  delete(key: unknown, value?: unknown): boolean;
  deleteRange(bounds: ScanOptions): number;
  transaction(action: () => void): unknown;
  stats(): { modifications: Record<string, number> };
  check(): unknown;
  compact(): unknown;
  close(): unknown;
}

/** Leaves the types of keys and values to the structure, which is given only those that its `format` names. */
type AnySubject = {
  [Name in keyof Subject]: Subject[Name] extends (...args: never[]) => infer Result
    ? (...args: never[]) => Result
    : Subject[Name];
};

/** A structure needs only the methods of the operations that are tried. Without `format`, all is `uint64`. */
export type ModelSubject = Pick<AnySubject, 'size' | 'range' | 'close'> & Partial<AnySubject>;

interface SubjectDatabase {
  index(name: string): ModelDatabaseIndex;
  check(): void;
  compact(): void;
  close(): void;
}

/** An index of a database, which is closed, compacted and checked as a whole. */
type ModelDatabaseIndex = Omit<AnySubject, 'close' | 'compact'> & { readonly database: SubjectDatabase };

/** What `open` may return. Of a database, the index `main` is tried. */
export type Opened = ModelSubject | ModelDatabaseIndex | SubjectDatabase;

/** The structure to try, and what holds it. */
export function subjectOf(opened: Opened): {
  subject: Subject;
  file: Pick<ModelSubject, 'check' | 'compact' | 'close'>;
} {
  const subject = 'size' in opened ? opened : opened.index('main');
  return { subject: subject as Subject, file: 'close' in subject ? subject : subject.database };
}
