import type { DamagedStore } from '@aulid/pager';
import type { PlainKey } from '../keys/key.ts';
import { countOf, NEXT_WORD, OWNER_WORD, PREVIOUS_WORD } from '../leaf/leaf.ts';
import { chooseLayout, type PairShape } from '../tree/choose-layout.ts';

/** A sound leaf that the free map does not call free. */
export interface FoundLeaf {
  readonly number: number;
  readonly previous: number;
  readonly next: number;
  readonly commit: number;
  readonly first: PlainKey;
  readonly last: PlainKey;
  /** False while it may be a leaf that was freed, whose pairs have since been deleted or changed. */
  isCertain: boolean;
}

/** The leaves that have one owner and one layout. */
export interface LeafGroup extends PairShape {
  readonly owner: number;
  readonly kind: number;
  readonly leaves: FoundLeaf[];
}

const SHAPES = [true, false].flatMap((hasIntegerKeys) =>
  [true, false].map((hasIntegerValues) => ({ hasIntegerKeys, hasIntegerValues })),
);

/** Reads every page that may be in use. */
export function findLeaves(store: DamagedStore): { groups: LeafGroup[]; damagedPages: number[] } {
  const { pages } = store;
  const layouts = SHAPES.map((shape) => {
    const layout = chooseLayout(pages, shape);
    return { shape, layout, key: layout.keys.createKey() };
  });
  const groups = new Map<string, LeafGroup>();
  const damagedPages = store.damagedHeaderPages();
  for (let number = pages.version.headerPages; number < store.endPage; number++) {
    const isFree = store.isFree(number);
    if (isFree) continue;
    const page = store.tryRead(number);
    const match = layouts.find(({ layout }) => layout.kind === page?.kind);
    if (page === undefined || (match !== undefined && !(countOf(page) > 0 && match.layout.isValid(page)))) {
      damagedPages.push(number);
    } else if (match !== undefined) {
      const { shape, layout, key } = match;
      const [owner, kind] = [page.word(OWNER_WORD), layout.kind];
      const group = groups.get(`${owner} ${kind}`) ?? { ...shape, owner, kind, leaves: [] };
      groups.set(`${owner} ${kind}`, group);
      group.leaves.push({
        number,
        previous: page.word(PREVIOUS_WORD),
        next: page.word(NEXT_WORD),
        commit: page.commit,
        first: layout.readKey(page, 0, key).toPlain(),
        last: layout.readKey(page, countOf(page) - 1, key).toPlain(),
        isCertain: isFree === false,
      });
    }
  }
  return { groups: [...groups.values()], damagedPages };
}
