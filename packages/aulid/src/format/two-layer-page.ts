import type { Pages } from '@aulid/pager';
import type { Geometry } from './geometry.ts';
import { TWO_LAYER_KIND } from './page-kinds.ts';

/** A page of a two-layer node or a tall tree is one entry array, whose count is this word. */
export const TWO_LAYER_COUNT_WORD = 4;

export function validateTwoLayerPages(pages: Pages, { twoLayerPageEntries }: Geometry): void {
  pages.validate(TWO_LAYER_KIND, (page) => {
    const count = page.word(TWO_LAYER_COUNT_WORD);
    return count > 0 && count <= twoLayerPageEntries;
  });
}
