import { AulidError, checkOptions, checkValue } from '@aulid/pager';
import { isTypedArray } from '@aulid/platform';
import type {
  Columns,
  KeyInput,
  KeyOutput,
  AnyKeyType,
  Pair,
  ValueInput,
  ValueOutput,
  AnyValueType,
} from './api/data-types.ts';
import type { IndexHandle } from './api/handles.ts';
import { BOUNDS_RULES, COLUMN_RULES, FILL_RULES, KEYS_OR_BOUNDS, RANGE_RULES } from './api/method-rules.ts';
import type { Bounds, ColumnOptions, FillOptions, Format, RangeOptions } from './api/options.ts';
import type { Explanation, Stats } from './api/reports.ts';
import { resolveBounds } from './codecs/bounds.ts';
import { Codecs } from './codecs/codecs.ts';
import { checkTree } from './inspect/check.ts';
import { explainLookup, gatherStats } from './inspect/inspect.ts';
import { rangeOf, type KeyRange } from './keys/key-range.ts';
import type { Key } from './keys/key.ts';
import { Value } from './leaf/value.ts';
import { ColumnScan } from './scan/column-scan.ts';
import { countRange } from './scan/count.ts';
import { Cursor } from './scan/cursor.ts';
import { assertIterableOfKeys, BatchLookup, isIterable } from './scan/get-many.ts';
import { NumberPairScan } from './scan/number-scan.ts';
import { Positions } from './scan/positions.ts';
import { piecesOfKeys, piecesOfRange, preload } from './scan/preload.ts';
import { KeyScan, pairOf, PairScan, ValueScan } from './scan/scans.ts';
import type { IndexHost } from './tree/index-host.ts';
import { LeafPointer } from './tree/leaf-pointer.ts';
import type { Tree } from './tree/tree.ts';
import { feed } from './write/bulk-input.ts';
import { BulkLoader } from './write/bulk-loader.ts';
import { TreeEditor } from './write/tree-editor.ts';

const DEFAULT_LOAD_FILL = 0.9;
const DEFAULT_BATCH_SIZE = 4096;

/** The public face of an index: it checks and encodes arguments, and runs each operation in its store. */
export class OrderedIndex<K extends AnyKeyType, V extends AnyValueType> implements IndexHandle<K, V> {
  format: Format<K, V>;
  readonly #host: IndexHost;
  #tree: Tree;
  readonly #codecs: Codecs<K, V>;
  /** Present with duplicates. It keeps each open scan's place among equal keys, so such puts are never queued. */
  readonly #positions: Positions | undefined;
  readonly #editor: TreeEditor;
  #pointer: LeafPointer;
  readonly #foundKey: Key;
  #batchLookup: BatchLookup<K, V> | undefined;

  // The arguments of the operation under way, and the hottest operations on them, made once.
  readonly #key: Key;
  readonly #value = new Value();
  readonly #findKey = (): boolean => {
    this.#host.keepCurrent();
    return this.#pointer.seekExactly(this.#key);
  };
  readonly #readFirstValue = (): ValueOutput<V> | undefined =>
    this.#findKey() ? this.#codecs.valueAt(this.#pointer.leaf, this.#pointer.slot) : undefined;
  /** Without duplicates the key's leaf is the last one read, so there is no pointer to keep up. */
  readonly #readOnlyValue = (): ValueOutput<V> | undefined => {
    this.#host.keepCurrent();
    const { router, chain } = this.#tree;
    const key = this.#key;
    const number = router.find(key);
    if (number === 0) return undefined;
    const hint = chain.search.prepare(number, key);
    const leaf = chain.read(number);
    const finding = chain.search.find(leaf, key, hint);
    return finding < 0 ? undefined : this.#codecs.valueAt(leaf, finding);
  };
  readonly #putDuplicate = (): void => {
    this.#editor.put(this.#key, this.#value);
    this.#positions?.pairPut(this.#key);
  };

  constructor(host: IndexHost, format: Format<K, V>) {
    const { tree } = host;
    this.format = format;
    this.#host = host;
    this.#tree = tree;
    this.#codecs = new Codecs(format, tree.chain.layout);
    this.#positions = format.duplicates ? new Positions(host) : undefined;
    this.#editor = new TreeEditor(tree);
    this.#pointer = new LeafPointer(tree);
    this.#foundKey = tree.chain.layout.keys.createKey();
    this.#key = tree.chain.layout.keys.createKey();
    host.onNewTree = () => this.#moveToNewTree();
  }

  get size(): number {
    return this.#read(() => this.#tree.chain.pairs);
  }

  get(key: KeyInput<K>): ValueOutput<V> | undefined {
    this.#codecs.keys.encode(key, this.#key);
    return this.#host.store.read(this.#positions === undefined ? this.#readOnlyValue : this.#readFirstValue);
  }

  getMany(keys: Iterable<KeyInput<K>>): (ValueOutput<V> | undefined)[] {
    assertIterableOfKeys(keys);
    const inputs = Array.isArray(keys) || isTypedArray(keys) ? keys : Array.from(keys);
    return this.#read(() => (this.#batchLookup ??= new BatchLookup(this.#tree, this.#codecs)).getAll(inputs));
  }

  async preload(keysOrBounds: Iterable<KeyInput<K>> | Bounds<K>): Promise<void> {
    if (isIterable(keysOrBounds)) {
      const keys = Array.from(keysOrBounds);
      return preload(
        this.#host,
        piecesOfKeys(keys, (input, into) => this.#codecs.keys.encode(input, into)),
      );
    }
    checkValue('The argument of preload', keysOrBounds, KEYS_OR_BOUNDS);
    checkOptions('preload', keysOrBounds, BOUNDS_RULES);
    return preload(this.#host, piecesOfRange(this.#resolve(keysOrBounds)));
  }

  getAll(key: KeyInput<K>): IterableIterator<ValueOutput<V>> {
    this.#codecs.keys.encode(key, this.#key);
    const limit = this.format.duplicates ? Infinity : 1;
    return new ValueScan(this.#cursor({ gte: key, lte: key, limit }), this.#codecs);
  }

  has(key: KeyInput<K>): boolean {
    this.#codecs.keys.encode(key, this.#key);
    return this.#host.store.read(this.#findKey);
  }

  floor(key: KeyInput<K>): Pair<K, V> | undefined {
    this.#codecs.keys.encode(key, this.#key);
    return this.#pairUpTo(this.#key);
  }

  ceiling(key: KeyInput<K>): Pair<K, V> | undefined {
    this.#codecs.keys.encode(key, this.#key);
    return this.#pairFrom(this.#key);
  }

  first(): Pair<K, V> | undefined {
    return this.#pairFrom(this.#key.set(this.#tree.chain.layout.keys.least));
  }

  last(): Pair<K, V> | undefined {
    return this.#pairUpTo(this.#key.set(this.#tree.chain.layout.keys.greatest));
  }

  count(bounds: Bounds<K> = {}): number {
    checkOptions('count', bounds, BOUNDS_RULES);
    const range = this.#resolve(bounds);
    return this.#read(() => countRange(this.#tree, range));
  }

  range(options: RangeOptions<K> = {}): IterableIterator<Pair<K, V>> {
    checkOptions('range', options, RANGE_RULES);
    const cursor = this.#cursor(options);
    const isAllNumbers = cursor.layout.readColumns !== undefined && !this.format.duplicates;
    return isAllNumbers ? new NumberPairScan(cursor, this.#codecs) : new PairScan(cursor, this.#codecs);
  }

  keys(options: RangeOptions<K> = {}): IterableIterator<KeyOutput<K>> {
    checkOptions('keys', options, RANGE_RULES);
    return new KeyScan(this.#cursor(options), this.#codecs);
  }

  columns(options: ColumnOptions<K> = {}): IterableIterator<Columns<K, V>> {
    checkOptions('columns', options, COLUMN_RULES);
    return new ColumnScan(this.#cursor(options), this.#codecs, options.batchSize ?? DEFAULT_BATCH_SIZE);
  }

  [Symbol.iterator](): IterableIterator<Pair<K, V>> {
    return this.range();
  }

  bulkLoad(
    pairs: Columns<K, V> | Iterable<readonly [KeyInput<K>, ValueInput<V>]>,
    options: FillOptions = {},
  ): void {
    checkOptions('bulkLoad', options, FILL_RULES);
    const { chain } = this.#tree;
    const load = (): void => {
      if (chain.first !== 0) {
        throw new AulidError(
          'MISUSE',
          `bulkLoad needs an empty index, and this one has ${chain.pairs} pairs.`,
        );
      }
      const loader = new BulkLoader(this.#tree, options.fill ?? DEFAULT_LOAD_FILL);
      this.#host.whileLoading(() => feed(loader, pairs, this.#codecs, chain.layout.keys.createKey()));
      loader.finish();
    };
    // A transaction of its own: bad input shows only part-way, and must not fail one around the load.
    this.transaction(() => this.#write(load));
  }

  put(key: KeyInput<K>, value: ValueInput<V>): void {
    // Each write starts so. On a shared handle, callbacks that wait for a turn run first, and overwrite `#key`.
    this.#host.store.runWaiting?.();
    this.#encodePair(key, value);
    if (this.#positions === undefined) this.#host.put(this.#key, this.#value);
    else this.#positions.write(this.#putDuplicate);
    this.#value.clear();
  }

  delete(key: KeyInput<K>, ...value: [value?: ValueInput<V>]): boolean {
    this.#host.store.runWaiting?.();
    if (value[0] !== undefined) return this.#deletePair(key, value[0]);
    if (value.length > 0) this.refuseUndefined('The value to delete', 'to delete every pair of the key');
    this.#codecs.keys.encode(key, this.#key);
    if (this.format.duplicates) return this.#deleteRange(rangeOf(this.#key, this.#key)) > 0;
    return this.#write(() => this.#editor.deleteKey(this.#key));
  }

  deleteRange(bounds: Bounds<K>): number {
    checkOptions('deleteRange', bounds, BOUNDS_RULES);
    for (const name of Object.keys(BOUNDS_RULES) as (keyof Bounds<K>)[]) {
      if (name in bounds && bounds[name] === undefined)
        this.refuseUndefined(name, 'to delete with no such limit');
    }
    this.#host.store.runWaiting?.();
    return this.#deleteRange(this.#resolve(bounds));
  }

  clear(...given: never[]): void {
    // Level's `clear` takes bounds. Ignoring them would delete far more than was meant.
    if (given.length > 0) {
      throw new AulidError(
        'INVALID_OPTION',
        'clear takes no arguments, so nothing was deleted. To delete the pairs within bounds, use deleteRange.',
      );
    }
    this.#host.store.runWaiting?.();
    this.#write(() => {
      this.#positions?.rangeDeleted(this.#resolve({}));
      this.#host.clear();
    });
  }

  transaction<T>(action: () => T): T {
    return this.#host.file.database.transaction(action);
  }

  explain(key: KeyInput<K>): Explanation {
    this.#codecs.keys.encode(key, this.#key);
    return this.#read(() => explainLookup(this.#tree, this.#key));
  }

  stats(): Stats {
    return this.#read(() => gatherStats(this.#tree));
  }

  check(): void {
    // Queued puts can take new pages, which a check that has begun would not know.
    this.#read(() => {});
    this.#host.store.checkSome((ledger) => {
      this.#host.keepCurrent();
      checkTree(this.#tree, this.#codecs, ledger);
    });
  }

  /** An argument that is `undefined` by mistake would widen a delete. */
  protected refuseUndefined(what: string, purpose: string): void {
    const code = what in BOUNDS_RULES ? 'INVALID_KEY' : 'INVALID_VALUE';
    throw new AulidError(code, `${what} is undefined, so nothing was deleted. Leave it out ${purpose}.`);
  }

  /** Only a reader's tree is ever replaced, so what serves writes can stay. */
  #moveToNewTree(): void {
    const { tree, format } = this.#host;
    this.format = format as Format<K, V>;
    this.#tree = tree;
    this.#codecs.moveTo(this.format, tree.chain.layout);
    this.#pointer = new LeafPointer(tree);
    this.#batchLookup = undefined;
  }

  /** The value goes first: encoding it may run code that uses this index. */
  #encodePair(key: KeyInput<K>, value: ValueInput<V>): void {
    this.#codecs.values.encode(value, this.#value);
    this.#codecs.keys.encode(key, this.#key);
  }

  #read<T>(action: () => T): T {
    return this.#host.store.read(() => {
      this.#host.keepCurrent();
      return action();
    });
  }

  #write<T>(action: () => T): T {
    return this.#positions === undefined ? this.#host.write(action) : this.#positions.write(action);
  }

  #deletePair(key: KeyInput<K>, value: ValueInput<V>): boolean {
    this.#encodePair(key, value);
    return this.#write(() => {
      this.#positions?.beforeDelete(this.#key);
      const ordinal = this.#editor.deletePair(this.#key, this.#value);
      this.#value.clear();
      if (ordinal >= 0) this.#positions?.pairDeleted(this.#key, ordinal);
      return ordinal >= 0;
    });
  }

  #deleteRange(range: KeyRange): number {
    return this.#write(() => {
      if (range.isEmpty) return 0;
      this.#positions?.rangeDeleted(range);
      return this.#editor.deleteRange(range);
    });
  }

  #resolve(bounds: Bounds<K>): KeyRange {
    return resolveBounds(bounds as Bounds<AnyKeyType>, this.#codecs.keys, this.#tree.chain.layout.keys);
  }

  #cursor(options: RangeOptions<K>): Cursor {
    this.#host.store.assertUsable();
    return new Cursor(
      this.#host,
      this.#positions,
      this.#resolve(options),
      options.reverse ?? false,
      options.limit ?? Infinity,
      options.offset ?? 0,
    );
  }

  #pairFrom(key: Key): Pair<K, V> | undefined {
    return this.#read(() => {
      const pointer = this.#pointer;
      return pointer.seekBefore(key) && pointer.faceForward() ? this.#pairAt(pointer.slot) : undefined;
    });
  }

  #pairUpTo(key: Key): Pair<K, V> | undefined {
    return this.#read(() => {
      const pointer = this.#pointer;
      return pointer.seekAfter(key) && pointer.faceBackward() ? this.#pairAt(pointer.slot - 1) : undefined;
    });
  }

  #pairAt(slot: number): Pair<K, V> {
    const { leaf } = this.#pointer;
    const key = this.#tree.chain.layout.readKey(leaf, slot, this.#foundKey);
    return pairOf(this.#codecs.keys.decode(key), this.#codecs.valueAt(leaf, slot));
  }
}
