import { Counters, type RouterContext, type Tuning } from '@aulid/core';
import { damaged } from '@aulid/pager';
import { Cells } from '../format/cells.ts';
import { isTwoLayer, MAX_LAYER, MIXED_TYPE, PACKED_TYPE } from '../format/descriptor.ts';
import { Geometry } from '../format/geometry.ts';
import { validateMixedPages } from '../format/mixed-page.ts';
import { MIXED_KIND, PACKED_KIND, TWO_LAYER_KIND } from '../format/page-kinds.ts';
import { MODIFICATIONS, MODIFICATIONS_OFFSET } from '../format/state.ts';
import { validateTwoLayerPages } from '../format/two-layer-page.ts';
import type { EntrySpan } from '../model/entry-span.ts';
import type { Model } from '../model/model.ts';
import type { NodeContext } from './inner-node.ts';
import { MixedNode } from './mixed-node.ts';
import { PackedArray } from './packed-array.ts';
import { TwoLayerNode } from './two-layer-node.ts';

export function createNodeContext({ pages, state, logger }: RouterContext, tuning: Tuning): NodeContext {
  const geometry = new Geometry(pages.pageSize, tuning);
  validateMixedPages(pages);
  validateTwoLayerPages(pages, geometry);
  // The metanode's pages are left out, for lookups use its copy in memory.
  for (const kind of [MIXED_KIND, PACKED_KIND, TWO_LAYER_KIND]) pages.retain(kind);

  const context: NodeContext = {
    pages,
    state,
    tuning,
    geometry,
    logger,
    cells: new Cells(pages, state),
    modifications: new Counters(state, MODIFICATIONS_OFFSET, MODIFICATIONS),

    decode(words, at, layer) {
      if (layer > MAX_LAYER) throw damaged('its inner nodes contain themselves');
      if (words[at] === PACKED_TYPE) return PackedArray.decode(context, words, at, layer);
      if (isTwoLayer(words[at])) return TwoLayerNode.decode(context, words, at, layer);
      if (words[at] === MIXED_TYPE) return MixedNode.fromSummary(context, words, at + 1, layer);
      throw damaged(`an inner node is of the unknown type ${words[at]}`);
    },

    build(entries, layer) {
      entries.assertAscending();
      if (entries.length <= geometry.maxPacked) return PackedArray.build(context, entries, layer);
      if (entries.length <= geometry.maxTwoLayer) return TwoLayerNode.build(context, entries, layer);
      const model = MixedNode.modelFor(context, entries);
      // Keys that a linear model cannot separate, such as powers of two, would nest mixed nodes far too deep.
      return tuning.segmentedRoot && crowdsASlot(model, entries, geometry.maxTwoLayer >> 1)
        ? TwoLayerNode.build(context, entries, layer)
        : MixedNode.build(context, entries, layer, model);
    },
  };
  return context;
}

function crowdsASlot(model: Model, entries: EntrySpan, maxEntries: number): boolean {
  for (let last = maxEntries; last < entries.length; last++) {
    if (model.slotOf(entries.bound(last - maxEntries)) === model.slotOf(entries.bound(last))) return true;
  }
  return false;
}
