import { keyEncoding } from '@aulid/core';
import type { Entry } from '../input/source.ts';
import { plural } from '../output/figures.ts';
import { keyText } from '../output/pairs.ts';
import { type KeyNotation, storedType } from '../parse/keys.ts';
import { ExternalSort } from '../sort/external-sort.ts';

const BLOCK = /([\da-f.:]+)\/(\d+)[\s"\]]*$/i;

/** The keys that share the first `fixedBits` bits of `key`. */
interface Block {
  key: Uint8Array;
  fixedBits: number;
  place: number;
}

/**
 * Finds addresses and blocks that lie inside a block. Only a block's first address is stored, so past the end of an
 * inner one, `floor` goes on giving that and not the outer one.
 */
export class NestedBlocks {
  readonly #keys: KeyNotation;
  readonly #directory: string;
  #blocks: ExternalSort | undefined;

  /** Gives nothing unless such keys are addresses, or tuples that end in one. */
  static forKeys(keys: KeyNotation, directory: string): NestedBlocks | undefined {
    return /\bip(v4)?$/.test(String(keys)) ? new NestedBlocks(keys, directory) : undefined;
  }

  private constructor(keys: KeyNotation, directory: string) {
    this.#keys = keys;
    this.#directory = directory;
  }

  /** Call for each record that is loaded, with its key as it is sorted. */
  add({ key: written, place }: Entry, key: Uint8Array): void {
    const text = String(written);
    const match = text.includes('/') ? BLOCK.exec(text) : null;
    if (match === null) return;
    const hostBits = (match[1].includes(':') ? 128 : 32) - Number(match[2]);
    (this.#blocks ??= new ExternalSort(this.#directory)).add(key, place, 8 * key.length - hostBits);
  }

  /** A warning, if any record of `records` lies inside a block. */
  report(records: ExternalSort, unit: string): string | undefined {
    if (this.#blocks === undefined) return undefined;
    const blocks = this.#blocks.sorted();
    let nextBlock = blocks.next().value;
    let outer: Block | undefined;
    let first: [inner: Block, outer: Block] | undefined;
    let count = 0;
    // Both sorts are stable, so the blocks come in the same order in each.
    for (const record of records.sorted()) {
      const key = record.key();
      const block = { key, fixedBits: 8 * key.length, place: record.place };
      if (nextBlock?.place === block.place) {
        block.fixedBits = nextBlock.value('float64') as number;
        nextBlock = blocks.next().value;
      }
      if (outer === undefined || !holds(outer, key)) {
        outer = block;
      } else if (block.fixedBits !== outer.fixedBits) {
        const pair: [Block, Block] = block.fixedBits > outer.fixedBits ? [block, outer] : [outer, block];
        first ??= pair;
        outer = pair[1];
        count++;
      }
    }
    return first && this.#warning(count, first, unit.toLowerCase());
  }

  close(): void {
    this.#blocks?.close();
  }

  #warning(count: number, pair: [Block, Block], unit: string): string {
    const { decode } = keyEncoding(storedType(this.#keys));
    const [inner, outer] = pair.map(
      ({ key, place }) => `${keyText(decode(key), this.#keys === 'ipv4')} (${unit} ${place})`,
    );
    return (
      `${plural(count, 'record')} ${count === 1 ? 'lies' : 'lie'} inside the block of another, as ${inner} does in the one at ${outer}. ` +
      'Only first addresses are stored, so --floor gives the inner record for the rest of the outer block too. Split the outer blocks, so that none overlap.'
    );
  }
}

function holds({ key: start, fixedBits }: Block, key: Uint8Array): boolean {
  for (let at = 0; 8 * at < fixedBits; at++)
    if ((start[at] ^ key[at]) >> Math.max(8 * (at + 1) - fixedBits, 0) !== 0) return false;
  return true;
}
