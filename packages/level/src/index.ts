import type { Backend } from '@aulid/pager';
import type {
  AbstractBatchOperation,
  AbstractBatchOptions,
  AbstractDelOptions,
  AbstractIterator,
  AbstractIteratorOptions,
  AbstractKeyIterator,
  AbstractKeyIteratorOptions,
  AbstractLevel,
  AbstractPutOptions,
  AbstractValueIterator,
  AbstractValueIteratorOptions,
} from 'abstract-level';
import { AulidLevel as Implementation } from './aulid-level.ts';
import type { AulidLevelOptions, Format, IteratorLimits, WriteOptions } from './options.ts';

export type { AulidLevelOptions, WriteOptions };

/** What an `AulidLevel` has beyond an `AbstractLevel`. */
interface Additions<KDefault, VDefault> {
  readonly location: string | URL | Backend;
  put<K = KDefault, V = VDefault>(
    key: K,
    value: V,
    options: AbstractPutOptions<K, V> & WriteOptions,
  ): Promise<void>;
  del<K = KDefault>(key: K, options: AbstractDelOptions<K> & WriteOptions): Promise<void>;
  batch<K = KDefault, V = VDefault>(
    operations: AbstractBatchOperation<this, K, V>[],
    options: AbstractBatchOptions<K, V> & WriteOptions,
  ): Promise<void>;
  iterator<K = KDefault, V = VDefault>(
    options: AbstractIteratorOptions<K, V> & IteratorLimits,
  ): AbstractIterator<this, K, V>;
  keys<K = KDefault>(options: AbstractKeyIteratorOptions<K> & IteratorLimits): AbstractKeyIterator<this, K>;
  values<K = KDefault, V = VDefault>(
    options: AbstractValueIteratorOptions<K, V> & IteratorLimits,
  ): AbstractValueIterator<this, K, V>;
}

// An intersection, since TypeScript would not accept a subclass with further members as an `AbstractLevel`.
export type AulidLevel<K = string, V = string> = AbstractLevel<Format, K, V> & Additions<K, V>;

/** An abstract-level database at `location`: a backend, or the path or `file:` URL of a file or a folder. */
export const AulidLevel = Implementation as unknown as new <K = string, V = string>(
  location: string | URL | Backend,
  options?: AulidLevelOptions<K, V>,
) => AulidLevel<K, V>;
