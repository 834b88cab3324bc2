import { AulidError, checkOptions, runSynchronously, type Store } from '@aulid/pager';
import type {
  Bounds,
  ColumnOptions,
  Columns,
  Explanation,
  FillOptions,
  Format,
  Index,
  KeyInput,
  KeyType,
  Pair,
  RangeOptions,
  Stats,
  ValueInput,
  ValueOutput,
  ValueType,
} from './api/types.ts';
import { feed } from './write/bulk-input.ts';
import { BulkLoader } from './write/bulk-loader.ts';
import { checkTree } from './inspect/check.ts';
import { Cursor, type ScanContext } from './scan/cursor.ts';
import { LeafPointer } from './tree/leaf-pointer.ts';
import { Gate } from './scan/gate.ts';
import { explainLookup, gatherStats } from './inspect/inspect.ts';
import { KEY_CODECS } from './codecs/key-codecs.ts';
import { resolveBounds, type KeyRange } from './codecs/key-range.ts';
import { Uint64, MAX_KEY } from './keys/uint64.ts';
import { LeafChain } from './tree/leaf-chain.ts';
import { NEXT_WORD, slotWord } from './leaf/leaf.ts';
import { BOUNDS_RULES, COLUMN_RULES, FILL_RULES, RANGE_RULES } from './api/method-rules.ts';
import { Positions } from './scan/positions.ts';
import type { RouterFactory } from './routing/router.ts';
import { ColumnScan, PairScan, ValueScan, type Codecs } from './scan/scans.ts';
import { TreeEditor } from './write/tree-editor.ts';
import type { Tree } from './tree/tree.ts';
import { VALUE_CODECS } from './codecs/value-codecs.ts';
import { Value } from './codecs/value.ts';

const DEFAULT_LOAD_FILL = 0.9;
const DEFAULT_BATCH_SIZE = 4096;

/** The public face of an index: it checks and encodes arguments, and runs each operation in its store. */
export class OrderedIndex<K extends KeyType, V extends ValueType> implements Index<K, V> {
  readonly format: Format<K, V>;
  readonly #gate: Gate;
  readonly #tree: Tree;
  readonly #codecs: Codecs<K, V>;
  readonly #positions: Positions | undefined;
  readonly #scanContext: ScanContext;
  readonly #editor: TreeEditor;
  readonly #finger: LeafPointer;

  // The arguments of the operation under way, and the hottest operations on them, made once.
  readonly #key = new Uint64();
  readonly #value = new Value();
  readonly #findKey = (): boolean => this.#finger.seekExactly(this.#key);
  readonly #readValue = (): ValueOutput<V> | undefined =>
    this.#findKey() ? this.#codecs.values.decode(this.#finger.leaf, this.#finger.slot) : undefined;
  readonly #writePair = (): void => this.#editor.put(this.#key, this.#value);

  constructor(store: Store, format: Format<K, V>, createRouter: RouterFactory) {
    this.format = format;
    this.#gate = new Gate(store);
    this.#codecs = { keys: KEY_CODECS[format.keys], values: VALUE_CODECS[format.values](store.pages) };
    const chain = new LeafChain(store.pages, this.#codecs.values.layout);
    const router = createRouter({
      pages: store.pages,
      state: new DataView(store.pages.state.buffer, 96, 144),
      logger: store.logger,
      leafAfter: format.duplicates ? undefined : (leaf) => chain.read(leaf).word(NEXT_WORD),
    }) as Tree['router'];
    store.read(() => router.load());
    this.#tree = { chain, router, duplicates: format.duplicates };
    this.#positions = format.duplicates ? new Positions(this.#tree) : undefined;
    this.#scanContext = { gate: this.#gate, tree: this.#tree, positions: this.#positions };
    this.#editor = new TreeEditor(this.#tree);
    this.#finger = new LeafPointer(this.#tree);
  }

  get size(): number {
    this.#gate.store.assertUsable();
    return this.#tree.chain.pairs;
  }

  get(key: KeyInput<K>): ValueOutput<V> | undefined {
    this.#codecs.keys.encode(key, this.#key);
    return this.#gate.store.read(this.#readValue);
  }

  getAll(key: KeyInput<K>): IterableIterator<ValueOutput<V>> {
    this.#codecs.keys.encode(key, this.#key);
    const limit = this.format.duplicates ? Infinity : 1;
    return new ValueScan(this.#cursor({ gte: key, lte: key, limit }), this.#codecs);
  }

  has(key: KeyInput<K>): boolean {
    this.#codecs.keys.encode(key, this.#key);
    return this.#gate.store.read(this.#findKey);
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
    return this.#pairFrom(this.#key.set(0n));
  }

  last(): Pair<K, V> | undefined {
    return this.#pairUpTo(this.#key.set(MAX_KEY));
  }

  range(options: RangeOptions<K> = {}): IterableIterator<Pair<K, V>> {
    checkOptions('range', options, RANGE_RULES);
    return new PairScan(this.#cursor(options), this.#codecs);
  }

  columns(options: ColumnOptions<K> = {}): IterableIterator<Columns<K, V>> {
    checkOptions('columns', options, COLUMN_RULES);
    return new ColumnScan(this.#cursor(options), this.#codecs, options.batchSize ?? DEFAULT_BATCH_SIZE);
  }

  bulkLoad(
    pairs: Columns<K, V> | Iterable<readonly [KeyInput<K>, ValueInput<V>]>,
    options: FillOptions = {},
  ): void {
    checkOptions('bulkLoad', options, FILL_RULES);
    const { store } = this.#gate;
    const load = (): void => {
      if (this.#tree.chain.first !== 0) {
        throw new AulidError('MISUSE', `bulkLoad needs an empty index, and this one has ${this.size} pairs.`);
      }
      const loader = new BulkLoader(this.#tree, options.fill ?? DEFAULT_LOAD_FILL);
      this.#gate.shutDuring(() => feed(loader, pairs, this.#codecs.keys, this.#codecs.values));
      loader.finish();
    };
    // A transaction of its own: bad input shows only part-way, and must not doom one around the load.
    store.transaction(() => store.write(load));
  }

  put(key: KeyInput<K>, value: ValueInput<V>): void {
    this.#encodePair(key, value);
    this.#write(this.#writePair);
    this.#value.clear();
  }

  delete(key: KeyInput<K>, value?: ValueInput<V>): boolean {
    if (value === undefined) {
      this.#codecs.keys.encode(key, this.#key);
      if (!this.format.duplicates) return this.#write(() => this.#editor.deleteKey(this.#key));
      return this.#deleteRange({ low: this.#key, high: this.#key, isEmpty: false }) > 0;
    }
    this.#encodePair(key, value);
    return this.#write(() => {
      const ordinal = this.#editor.deletePair(this.#key, this.#value);
      this.#value.clear();
      if (ordinal >= 0) this.#positions?.pairDeleted(this.#key.toPlain(), ordinal);
      return ordinal >= 0;
    });
  }

  deleteRange(bounds: Bounds<K>): number {
    checkOptions('deleteRange', bounds, BOUNDS_RULES);
    return this.#deleteRange(resolveBounds(bounds, this.#codecs.keys));
  }

  transaction<T>(action: () => T): T {
    const { store } = this.#gate;
    const positions = this.#positions;
    if (positions === undefined) return store.transaction(action);
    return positions.during(() =>
      store.transaction(() => positions.settlingAfter(() => runSynchronously(action))),
    );
  }

  sync(): void {
    this.#gate.store.sync();
  }

  refresh(): void {
    this.#gate.store.refresh();
  }

  explain(key: KeyInput<K>): Explanation {
    this.#codecs.keys.encode(key, this.#key);
    return this.#gate.store.read(() => explainLookup(this.#tree, this.#key));
  }

  stats(): Stats {
    return this.#gate.store.read(() => gatherStats(this.#tree));
  }

  check(): void {
    this.#gate.store.check((ledger) => checkTree(this.#tree, this.#codecs.values, ledger));
  }

  compact(options: FillOptions = {}): void {
    checkOptions('compact', options, FILL_RULES);
    this.#gate.store.rewrite((previous) => {
      const loader = new BulkLoader(this.#tree, options.fill ?? 1);
      loader.appendChain(new LeafChain(previous, VALUE_CODECS[this.format.values](previous).layout));
      loader.finish();
    });
  }

  close(): void {
    const { store } = this.#gate;
    this.#tree.chain.version++; // Sends every scan back to the store, which refuses it.
    store.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** The value goes first: encoding it may run code that uses this index. */
  #encodePair(key: KeyInput<K>, value: ValueInput<V>): void {
    this.#codecs.values.encode(value, this.#value);
    this.#codecs.keys.encode(key, this.#key);
  }

  #write<T>(action: () => T): T {
    const { store } = this.#gate;
    return this.#positions === undefined
      ? store.write(action)
      : this.#writeAmongScans(this.#positions, action);
  }

  #writeAmongScans<T>(positions: Positions, action: () => T): T {
    return positions.during(() => this.#gate.store.write(action));
  }

  #deleteRange({ low, high, isEmpty }: KeyRange): number {
    return this.#write(() => {
      if (isEmpty) return 0;
      this.#positions?.rangeDeleted(low.toPlain(), high.toPlain());
      return this.#editor.deleteRange(low, high);
    });
  }

  #cursor(options: RangeOptions<K>): Cursor {
    this.#gate.store.assertUsable();
    const range = resolveBounds(options, this.#codecs.keys);
    return new Cursor(this.#scanContext, range, options.reverse ?? false, options.limit ?? Infinity);
  }

  #pairFrom(key: Uint64): Pair<K, V> | undefined {
    const finger = this.#finger;
    return this.#gate.store.read(() =>
      finger.seekBefore(key) && finger.faceForward() ? this.#pairAt(finger.slot) : undefined,
    );
  }

  #pairUpTo(key: Uint64): Pair<K, V> | undefined {
    const finger = this.#finger;
    return this.#gate.store.read(() =>
      finger.seekAfter(key) && finger.faceBackward() ? this.#pairAt(finger.slot - 1) : undefined,
    );
  }

  #pairAt(slot: number): Pair<K, V> {
    const { leaf } = this.#finger;
    return [this.#codecs.keys.decode(leaf, slotWord(leaf, slot)), this.#codecs.values.decode(leaf, slot)];
  }
}
