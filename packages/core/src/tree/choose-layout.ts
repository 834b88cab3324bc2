import type { Pages } from '@aulid/pager';
import { FixedLayout } from '../layouts-v1/fixed-layout.ts';
import { HeapLayout } from '../layouts-v1/heap-layout.ts';
import { ByteKeyLayout } from '../layouts-v2/byte-key-layout.ts';
import { IntegerKeyLayout } from '../layouts-v2/integer-key-layout.ts';
import { PackedLayout } from '../layouts-v2/packed-layout.ts';
import type { LeafLayout } from '../leaf/leaf-layout.ts';
import type { SlotOffsets } from '../prefetch/leaf-search.ts';

/** How an index's keys and values are stored: each as 64-bit integers, or as bytes. */
export interface PairShape {
  readonly hasIntegerKeys: boolean;
  readonly hasIntegerValues: boolean;
}

export function chooseLayout(
  pages: Pages,
  { hasIntegerKeys, hasIntegerValues }: PairShape,
): LeafLayout & SlotOffsets {
  if (!pages.version.packsLeaves) return hasIntegerValues ? new FixedLayout(pages) : new HeapLayout(pages);
  if (!hasIntegerKeys) return new ByteKeyLayout(pages, hasIntegerValues);
  return hasIntegerValues ? new PackedLayout(pages) : new IntegerKeyLayout(pages);
}
