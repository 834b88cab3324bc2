import {
  BulkLoader,
  copyPairs,
  isNumberKey,
  type BackupOptions,
  type Progress,
  type Tree,
} from '@aulid/core';
import type { Pages } from '@aulid/pager';
import type { Catalog, CatalogEntry } from '../catalog/catalog.ts';
import { NamedIndexes } from '../catalog/named-indexes.ts';
import { schemaText, withTuning, type Schema } from '../schema/schema.ts';
import { idIn, pairsIn, treeOf } from '../schema/trees.ts';
import type { OpenIndexes } from './open-indexes.ts';
import { schemaIn, type OpenFile } from './stored-index.ts';

/** Generous guesses at what one-read models take for each leaf. */
const MODEL_BYTES = { integerKeys: 3, byteKeys: 10 };

/**
 * Copies every index of `catalog`, which lies in `pages`, into a file that is empty, with leaves filled to `fill`. This
 * is `compact`, `backup` and `upgrade`. It yields at least after each index that it creates and each leaf. Every step
 * must run within a read of the source and a write of the target.
 *
 * The catalog and the pages that routers keep in memory come first in the copy, so that one request to a remote file
 * gets all that opening it needs.
 */
export function* copyIndexes(
  pages: Pages,
  catalog: Catalog,
  { file, indexes }: { file: OpenFile; indexes: OpenIndexes },
  fill: number,
  tuning?: BackupOptions['tuning'],
): Generator<Progress, void> {
  const entries = catalog.entries();
  const totalPairs = entries.reduce((sum, { state }) => sum + pairsIn(state), 0);
  const copies: { tree: Tree; copy: CatalogEntry; modelBytes: number }[] = [];
  for (const entry of entries) {
    const schema = schemaIn(entry);
    const tuned = withTuning(schema, tuning);
    copies.push({
      tree: treeOf(pages, schema, entry.state),
      copy: addEntry(file.catalog, tuning === undefined ? entry : { ...entry, schema: schemaText(tuned) }),
      modelBytes: newModelBytes(schema, tuned),
    });
    yield { pairs: 0, totalPairs };
  }
  const reservations = copies.map(({ tree, modelBytes }) =>
    reserveResidentPages(tree, file.store.pages, fill, modelBytes),
  );
  let pairs = 0;
  for (const [position, { tree, copy }] of copies.entries()) {
    const index = indexes.of(copy);
    const loader = new BulkLoader(index.tree, fill);
    for (const count of copyPairs(tree, loader)) yield { pairs: (pairs += count), totalPairs };
    loader.finish(reservations[position]);
    if (index.isUnsaved) index.save(index.state);
    if (tree.chain.pairs === 0) yield { pairs, totalPairs };
  }
  for (const unused of reservations.flat()) file.store.pages.free(unused);
}

/** An index keeps its id, by which the handles on a file that is compacted know it. */
function addEntry(catalog: Catalog, { name, schema, state }: CatalogEntry): CatalogEntry {
  if (catalog instanceof NamedIndexes) return catalog.create(name, schema, idIn(state) || undefined);
  return catalog.find(name) as CatalogEntry;
}

/** What each leaf will take in models that only the copy has. */
function newModelBytes(schema: Schema, tuned: Schema): number {
  if (schema.tuning?.oneRead || !tuned.tuning?.oneRead) return 0;
  return isNumberKey(schema.keys) ? MODEL_BYTES.integerKeys : MODEL_BYTES.byteKeys;
}

/** The copy of a router is about as large as the router, or larger as its leaves are emptier. */
function reserveResidentPages(
  { router, chain }: Tree,
  pages: Pages,
  fill: number,
  modelBytes: number,
): number[] {
  if (!pages.version.hasCatalog || chain.leafCount === 0) return [];
  router.load();
  chain.pages.release();
  const leafFill = chain.usedBytes / (chain.leafCount * chain.layout.capacity);
  const growth = Math.min(leafFill / fill, chain.pairs / chain.leafCount);
  const wanted = Math.ceil(
    router.residentPages * Math.max(growth, 1) + (chain.leafCount * growth * modelBytes) / pages.pageSize,
  );
  const length = Math.min(wanted, Math.ceil(pages.version.rootTableBytes / pages.pageSize));
  return Array.from({ length }, () => pages.allocate());
}
