// The types of collections, as their user sees them. The code is in the package `collections`.
import type {
  KeyInput,
  KeyOutput,
  KeyPrefix,
  ScalarKeyType,
  Structured,
  StructuredOf,
} from './data-types.ts';
import type { Explanation, Stats } from './reports.ts';

/** A validator of Zod, Valibot or any other library that follows standardschema.dev. */
export interface StandardSchema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly version: 1;
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

/** The fields that make up a key, in order, each with its key type. */
export type KeyFields = { readonly [field: string]: ScalarKeyType };

export interface IndexDefinition<Key = KeyFields> {
  readonly key: Key;
  /** Whether a second record with the same key is refused, with `CONFLICT`. */
  readonly unique?: boolean | undefined;
}

export type IndexDefinitions = { readonly [name: string]: IndexDefinition };

/** A definition as the file has it. */
export interface StoredDefinition {
  readonly key: KeyFields;
  readonly indexes: IndexDefinitions;
  readonly expires?: string;
}

export type AnyRecord = Record<string, unknown>;
export type RecordType = StructuredOf<unknown> | StandardSchema;
/** `structured()` with no type says no more than leaving `of` out. */
type AsRecord<T> = [Structured] extends [T] ? AnyRecord : T;
type TypesOf<Of> =
  Of extends StructuredOf<infer T>
    ? { input: AsRecord<T>; output: AsRecord<T> }
    : Of extends StandardSchema<infer Input, infer Output>
      ? { input: Input; output: Output }
      : never;

/** The type of a field in those members of the union `T` that have it, and `Absent` in the others. */
type FieldOf<T, Field, Absent = never> = T extends unknown
  ? Field extends keyof T
    ? T[Field]
    : Absent
  : never;
type FieldName<T> = T extends unknown ? keyof T : never;
type Missing = null | undefined;

type IndexKeys<Indexes extends IndexDefinitions> = Indexes[keyof Indexes]['key'];
/** Fields with these key types. A definition that is known only at run time gives none. */
type FieldsFor<Keys, Otherwise = never> = {
  [Field in FieldName<Keys> as string extends Field ? never : Field]:
    KeyInput<Extract<FieldOf<Keys, Field>, ScalarKeyType>> | Otherwise;
};
/** What the definition alone says of its records. */
type Declared<Key, Indexes extends IndexDefinitions> = FieldsFor<Key> &
  Partial<FieldsFor<IndexKeys<Indexes>, Missing>>;
type IsUntyped<T> = [T, AnyRecord] extends [AnyRecord, T] ? (string extends keyof T ? true : false) : false;

/** A record as it is written, before any schema has filled in its defaults. */
export type RecordInput<Of, Key, Indexes extends IndexDefinitions> =
  IsUntyped<TypesOf<Of>['input']> extends true
    ? // The first lets a literal have other fields, and the second accepts an interface.
      (Declared<Key, Indexes> & AnyRecord) | Declared<Key, Indexes>
    : TypesOf<Of>['input'];
export type RecordOutput<Of, Key, Indexes extends IndexDefinitions> =
  IsUntyped<TypesOf<Of>['output']> extends true ? Declared<Key, Indexes> & AnyRecord : TypesOf<Of>['output'];

type KeyTypeFor<Value> = unknown extends Value
  ? ScalarKeyType
  : { [Type in ScalarKeyType]: [Value] extends [KeyInput<Type>] ? Type : never }[ScalarKeyType];
/** In place of `never`, a sentence that the compiler's error will show. */
type OrElse<T, Reason> = [T] extends [never] ? Reason : T;
/** The key types that the records allow for each of these fields. Only an index's fields are `Optional`. */
type Allowed<T, Key, Optional = never> = {
  readonly [Field in keyof Key]: [FieldOf<T, Field>] extends [never]
    ? 'the records have no such field'
    : OrElse<
        KeyTypeFor<Exclude<FieldOf<T, Field, undefined>, Optional>>,
        KeyTypeFor<Exclude<FieldOf<T, Field>, Missing>> extends never
          ? 'no key type suits this field'
          : 'a field of the key cannot be optional'
      >;
};
type AllowedIndexes<T, Indexes> = {
  readonly [Name in keyof Indexes]: Indexes[Name] extends IndexDefinition<infer Fields>
    ? IndexDefinition<Allowed<T, Fields, Missing>> & {
        readonly [
          Option in Exclude<keyof Indexes[Name], keyof IndexDefinition>
        ]: 'an index has no such option';
      }
    : IndexDefinition;
};
/** An intersection would refuse the same, but its errors would speak only of `never`. */
type Checked<Given, Wanted> = [Given] extends [Wanted] ? Given : NoInfer<Wanted>;
type DateField<T> = keyof {
  [
    Field in FieldName<T> as 'date' extends KeyTypeFor<Exclude<FieldOf<T, Field>, Missing>> ? Field : never
  ]: Field;
};

export interface CollectionDefinition<Of, Key, Indexes> {
  /** `structured<T>()`, or a schema that validates each record that is written. */
  readonly of?: Of | undefined;
  /** The fields that tell one record from another. */
  readonly key: Checked<Key, Allowed<TypesOf<Of>['output'], Key>>;
  readonly indexes?: Checked<Indexes, AllowedIndexes<TypesOf<Of>['output'], Indexes>> | undefined;
  /** The field that holds the `Date` from which on a record is gone. */
  readonly expires?: NoInfer<DateField<TypesOf<Of>['output']>> | undefined;
  /** With `false`, a collection or an index that the file lacks gives `NOT_FOUND`. */
  readonly create?: boolean | undefined;
}

type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;
/** TypeScript does not know the order of an object's members, and so neither that of a key's elements. */
type Elements<Key extends KeyFields> = readonly KeyInput<Key[keyof Key]>[];
type ByFieldCount<Key extends KeyFields, One, Several> = string extends keyof Key
  ? One | Several
  : true extends IsUnion<keyof Key>
    ? Several
    : One;

/** The value of a key's one field, or an array with the values of its several. */
export type RecordKey<Key extends KeyFields> = ByFieldCount<Key, KeyInput<Key[keyof Key]>, Elements<Key>>;

/** Limits on keys. With several fields, a bound may give just the first of them. */
export interface RecordBounds<Key extends KeyFields> {
  gte?: RecordKey<Key> | undefined;
  gt?: RecordKey<Key> | undefined;
  lte?: RecordKey<Key> | undefined;
  lt?: RecordKey<Key> | undefined;
  /** An array matches whole leading fields. A string or bytes match the start of a key's only field. */
  prefix?: Elements<Key> | ByFieldCount<Key, KeyPrefix<Key[keyof Key]>, never> | undefined;
}

export interface RecordRangeOptions<Key extends KeyFields> extends RecordBounds<Key> {
  reverse?: boolean | undefined;
  offset?: number | undefined;
  limit?: number | undefined;
}

export interface PageOptions<Key extends KeyFields> extends RecordBounds<Key> {
  reverse?: boolean | undefined;
  /** The most records on the page. The default is 100. */
  limit?: number | undefined;
  /** The `next` of the page before. */
  after?: string | null | undefined;
}

export interface RecordPage<T> {
  records: T[];
  /** The cursor for the page that follows, fit for a URL. The last page has `undefined`. */
  next: string | undefined;
}

/** Records in the order of a key: their own, or that of a secondary index. No method sees a record that has expired. */
export interface RecordReader<T = AnyRecord, Key extends KeyFields = KeyFields> {
  /** The record with that key. If there are several, the first. */
  get(key: RecordKey<Key>): T | undefined;
  /** Every record with that key, in the order of their own keys. */
  getAll(key: RecordKey<Key>): IterableIterator<T>;
  has(key: RecordKey<Key>): boolean;
  count(bounds?: RecordBounds<Key>): number;
  /** Writes may be made meanwhile: the scan goes on from where it was. */
  range(options?: RecordRangeOptions<Key>): IterableIterator<T>;
  page(options?: PageOptions<Key>): RecordPage<T>;
  [Symbol.iterator](): IterableIterator<T>;
  /** Describes the index that holds this order. */
  stats(): Stats;
  /** The pages that `get(key)` visits: those of this order's index, and then those on the way to the record. */
  explain(key: RecordKey<Key>): Explanation;
  /** Up to `count` records at about even ranks in this order. */
  sample(count: number): T[];
}

/** What `add` returns, or `never` if it cannot number these records. */
type NewKey<T, Key extends KeyFields> = ByFieldCount<
  Key,
  Extract<KeyOutput<Key[keyof Key]>, (bigint | number) & T[keyof Key & keyof T]>,
  never
>;
/** Unlike `Omit`, it keeps the named fields of a type that has an index signature. */
type Without<T, Field> = { [Name in keyof T as string extends Name ? Name : Exclude<Name, Field>]: T[Name] };
/** What `add` takes if it cannot number the records. The compiler's error shows the sentence. */
type NotNumbered = 'add needs a key of one field: a bigint as uint64 or int64, or a number as float64';

/** A write keeps every index up, in one transaction. One that is refused changes nothing. */
export interface Collection<
  T = AnyRecord,
  Key extends KeyFields = KeyFields,
  Indexes extends IndexDefinitions = IndexDefinitions,
  Input = T,
> extends RecordReader<T, Key> {
  readonly name: string;
  /** As it is in the file now, which can be more than this program has asked for. */
  readonly definition: StoredDefinition;
  /** The secondary indexes. */
  readonly by: { readonly [Name in keyof Indexes]: RecordReader<T, Indexes[Name]['key']> };

  /** Gives the record the next whole number as its key, and returns that. A key is never given out twice. */
  add(record: [NewKey<T, Key>] extends [never] ? NotNumbered : Without<Input, keyof Key>): NewKey<T, Key>;
  /** Stores the record, in place of any with the same key. */
  put(record: Input): void;
  /** Stores and returns what `change` makes of a record. Returns `undefined` if there is no such record. */
  update(key: RecordKey<Key>, change: (record: T) => Input): T | undefined;
  /** Returns whether there was such a record. */
  delete(key: RecordKey<Key>): boolean;
  /** Removes all records. `add` goes on counting. */
  clear(): void;
  /** Fills an empty collection from records in the order of their keys, all or nothing. */
  bulkLoad(records: Iterable<Input>): void;
  /** Frees the room of up to `limit` expired records, 1,000 by default, and returns their number. */
  purge(limit?: number): number;

  /** Removes a secondary index from the file. Returns whether there was one. */
  dropIndex(name: string): boolean;
  /** Removes the records that have expired, and lets no others expire. Returns whether they did before. */
  dropExpiry(): boolean;
  /** Verifies every index against the records. Throws an error that says what is broken. */
  check(): void;

  /**
   * The greatest key that `add` must stay above, if it can number these records. Setting it never lowers it.
   * @internal
   */
  lastKey: bigint | number | undefined;
}

/** What a database and a snapshot of it have in common. */
export interface CollectionSource {
  /**
   * The collection of that name. What the definition has and the file lacks is created, and a new index is built from
   * the records. What only the file has is kept, and kept up.
   */
  collection<
    const Key extends KeyFields,
    Of extends RecordType = StructuredOf<AnyRecord>,
    const Indexes extends IndexDefinitions = Record<never, never>,
  >(
    name: string,
    definition: CollectionDefinition<Of, Key, Indexes>,
  ): Collection<RecordOutput<Of, Key, Indexes>, Key, Indexes, RecordInput<Of, Key, Indexes>>;
  /** An existing collection, as the file defines it. */
  collection(name: string): Collection;
  /** Those of `names()` that are collections. */
  collections(): string[];
}
