import type { Pages } from '@aulid/pager';
import type { Catalog } from './catalog.ts';
import { NamedIndexes } from './named-indexes.ts';
import { SingleIndex } from './single-index.ts';

export function catalogOf(pages: Pages, schema: string, fileName: string): Catalog {
  return pages.version.hasCatalog ? new NamedIndexes(pages) : new SingleIndex(pages, schema, fileName);
}
