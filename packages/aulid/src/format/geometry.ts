import { ENTRY_BYTES, type Tuning } from '@aulid/core';
import { DESCRIPTOR_WORDS, TWO_LAYER_FANOUT } from './descriptor.ts';

export const MIXED_HEADER_BYTES = 36;
export const DESCRIPTOR_BYTES = 4 * DESCRIPTOR_WORDS;
/** What a NODE slot takes in its page. */
export const NODE_BYTES = ENTRY_BYTES + DESCRIPTOR_BYTES;
export const PACKED_HEADER_BYTES = 32;
export const PACKED_SIZES = [8, 16, 32, 64] as const;
const TWO_LAYER_HEADER_BYTES = 20;

export type PackedSize = (typeof PACKED_SIZES)[number];

/** Under `inlineConflicts`, a slot is only the group of entries that leave a full page together. */
const MAX_INLINE_SLOTS = 16;
const PAPER_SLOTS_PER_KEY = 4;
/** One linear model fits real keys loosely, so the pages of a node that FMCD fits are only this full on average. */
const INLINE_FMCD_FILL = 0.125;
const TWO_LAYER_BUILD_FILL = 0.75;

/** The capacities that follow from a page size and a tuning. */
export class Geometry {
  /** The bytes that a mixed page has for slots. Even a page of nothing but NODE slots fits in them. */
  readonly mixedBytes: number;
  readonly slotsPerPage: number;
  /** The entries that a page of a segment is meant to hold when it is full. */
  readonly segmentPageEntries: number;
  /** The entries for each page of a node that FMCD fits. */
  readonly fmcdPageEntries: number;
  /** The sizes whose cells fit in a page, ascending. */
  readonly packedSizes: readonly PackedSize[];
  readonly maxPacked: number;
  readonly twoLayerPageEntries: number;
  readonly maxTwoLayer: number;
  /** Entries from this layer on count as deep. */
  readonly deepLayer: number;

  constructor(pageSize: number, { inlineConflicts }: Tuning) {
    this.mixedBytes = pageSize - MIXED_HEADER_BYTES;
    const maxSlots = Math.floor(this.mixedBytes / NODE_BYTES);
    this.slotsPerPage = inlineConflicts ? Math.min(maxSlots, MAX_INLINE_SLOTS) : maxSlots;
    const paperEntries = maxSlots / PAPER_SLOTS_PER_KEY;
    this.segmentPageEntries = inlineConflicts ? Math.floor(this.mixedBytes / ENTRY_BYTES) : paperEntries;
    this.fmcdPageEntries = inlineConflicts ? this.segmentPageEntries * INLINE_FMCD_FILL : paperEntries;
    this.packedSizes = PACKED_SIZES.filter((size) => PACKED_HEADER_BYTES + cellBytes(size) <= pageSize);
    this.maxPacked = Math.max(...this.packedSizes);
    this.twoLayerPageEntries = Math.floor((pageSize - TWO_LAYER_HEADER_BYTES) / ENTRY_BYTES);
    this.maxTwoLayer = TWO_LAYER_FANOUT * this.twoLayerPageEntries;
    this.deepLayer = inlineConflicts ? 2 : 3;
  }

  /** The entries that an `EntryTree` of this height is built with, which leaves each page room to grow. */
  builtEntries(height: number): number {
    return (this.twoLayerPageEntries * TWO_LAYER_BUILD_FILL) ** (height + 1);
  }

  /** The height of the four `EntryTree`s that a node needs for so many entries. */
  heightFor(entries: number): number {
    if (entries <= this.maxTwoLayer) return 0;
    let height = 1;
    while (entries > TWO_LAYER_FANOUT * this.builtEntries(height)) height++;
    return height;
  }

  /** How many of `entries` in `layer` are deep. */
  deepAmong(entries: number, layer: number): number {
    return layer >= this.deepLayer ? entries : 0;
  }
}

/** A packed array's cell is a count and room for `size` entries. */
export function cellBytes(size: number): number {
  return 4 + size * ENTRY_BYTES;
}
