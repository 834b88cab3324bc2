import {
  ByteKey,
  Codecs,
  createTree,
  LeafPointer,
  OWNER_OFFSET,
  TreeEditor,
  Value,
  type Tree,
  type TreeState,
} from '@aulid/core';
import type { Pages } from '@aulid/pager';
import { schemaOf } from '../schema/schema.ts';
import { shapeOf } from '../schema/trees.ts';

const NAME_TABLE_SCHEMA = schemaOf({ keys: 'string', values: 'bytes' });

/** A map from names to bytes, for the catalog. It is a tree like that of any index. */
export class NameTable {
  readonly tree: Tree;
  readonly codecs: Codecs<'string', 'bytes'>;
  readonly #state: TreeState;
  readonly #owner: number;
  readonly #pointer: LeafPointer;
  readonly #editor: TreeEditor;
  readonly #key = new ByteKey();
  readonly #value = new Value();

  /** `owner` is the id that its leaves carry. */
  constructor(pages: Pages, state: TreeState, owner: number) {
    this.tree = createTree(pages, shapeOf(NAME_TABLE_SCHEMA), state);
    // Fragments stay off. Each commit updates rows in place, and a compacted file keeps them whole at its front.
    this.tree.chain.makesFragments = false;
    this.#state = state;
    this.#owner = owner;
    this.codecs = new Codecs(
      { keys: 'string', values: 'bytes', pageSize: pages.pageSize },
      this.tree.chain.layout,
    );
    this.#pointer = new LeafPointer(this.tree);
    this.#editor = new TreeEditor(this.tree);
  }

  get(name: string): Uint8Array | undefined {
    return this.#pointer.seekExactly(this.#keyOf(name)) ? this.#rowAtPointer() : undefined;
  }

  rows(prefix = ''): [name: string, row: Uint8Array][] {
    const { layout, pages } = this.tree.chain;
    const pointer = this.#pointer;
    const rows: [string, Uint8Array][] = [];
    if (!pointer.seekBefore(this.#keyOf(prefix))) return rows;
    for (; pointer.faceForward(); pointer.slot++) {
      const name = this.codecs.keys.decode(layout.readKey(pointer.leaf, pointer.slot, this.#key));
      if (!name.startsWith(prefix)) break;
      rows.push([name, this.#rowAtPointer()]);
      pages.release();
    }
    return rows;
  }

  set(name: string, row: Uint8Array): void {
    this.#state.chain.setUint32(OWNER_OFFSET, this.#owner, true);
    this.#value.set(row);
    this.#editor.put(this.#keyOf(name), this.#value);
  }

  delete(name: string): void {
    this.#editor.deleteKey(this.#keyOf(name));
  }

  #keyOf(name: string): ByteKey {
    this.codecs.keys.encode(name, this.#key);
    return this.#key;
  }

  #rowAtPointer(): Uint8Array {
    return this.codecs.valueAt(this.#pointer.leaf, this.#pointer.slot) as Uint8Array;
  }
}
