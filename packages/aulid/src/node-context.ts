import { damaged, Counters, type RouterContext, type Tuning } from '@aulid/core';
import { Cells } from './cells.ts';
import { validateTwoLayerPages } from './entry-tree.ts';
import { Geometry } from './geometry.ts';
import { MAX_LAYER, MIXED_TYPE, PACKED_TYPE, type NodeContext } from './inner-node.ts';
import { MixedNode } from './mixed-node.ts';
import { validateMixedPages } from './mixed-page.ts';
import type { Model } from './model.ts';
import { PackedArray } from './packed-array.ts';
import type { Span } from './span.ts';
import { MODIFICATIONS, MODIFICATIONS_OFFSET } from './state.ts';
import { isTwoLayer, TwoLayerNode } from './two-layer-node.ts';

export function createNodeContext({ pages, state, logger }: RouterContext, tuning: Tuning): NodeContext {
  const geometry = new Geometry(pages.pageSize, tuning);
  validateMixedPages(pages);
  validateTwoLayerPages(pages, geometry);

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
      if (words[at] === MIXED_TYPE) return MixedNode.fromRecord(context, words, at + 1, layer);
      throw damaged(`an inner node is of the unknown type ${words[at]}`);
    },

    build(entries, layer) {
      entries.assertAscending();
      if (entries.length <= geometry.maxPacked) return PackedArray.build(context, entries, layer);
      if (entries.length <= geometry.maxTwoLayer) return TwoLayerNode.build(context, entries, layer);
      const model = MixedNode.modelFor(context, entries);
      // Keys that no line parts, such as powers of two, would nest mixed nodes far deeper than a B+-tree.
      return tuning.segmentedRoot && crowdsASlot(model, entries, geometry.maxTwoLayer >> 1)
        ? TwoLayerNode.build(context, entries, layer)
        : MixedNode.build(context, entries, layer, model);
    },
  };
  return context;
}

function crowdsASlot(model: Model, entries: Span, maxEntries: number): boolean {
  for (let last = maxEntries; last < entries.length; last++) {
    if (model.slotOf(entries.bound(last - maxEntries)) === model.slotOf(entries.bound(last))) return true;
  }
  return false;
}
