import { isDerived, rebuildIndexes } from '@aulid/collections';
import {
  BulkLoader,
  Codecs,
  findLeaves,
  rescuePairs,
  type AnyKeyType,
  type Bounds,
  type IndexOptions,
} from '@aulid/core';
import {
  AulidError,
  closingAfter,
  DamagedStore,
  describe,
  type Backend,
  type StoreOptions,
} from '@aulid/pager';
import { DATABASE_SCHEMA } from '../catalog/named-indexes.ts';
import type { OpenDatabase } from '../handles/database.ts';
import { identifyIndexes, type FoundIndex } from './identify-indexes.ts';

const POOL_PAGES = 512;

export interface SalvagedIndex {
  readonly name: string;
  /** How many pairs were copied. */
  readonly pairs: number;
  /**
   * Where pairs are missing from the copy. Each can be passed to `range`, to fetch them from a backup. With
   * duplicates the copy may hold some of those pairs, so pass it to the copy's `deleteRange` first.
   */
  readonly lost: Bounds<AnyKeyType>[];
  /** Where the copy may hold pairs that had been deleted, or older values. */
  readonly uncertain: Bounds<AnyKeyType>[];
}

export interface SalvageReport {
  readonly indexes: SalvagedIndex[];
  /** The pages that could not be read, less those known to be free. */
  readonly damagedPages: number[];
  /** Whatever else the copy may lack or get wrong, in words. */
  readonly warnings: string[];
}

/** Copies what is sound of `source` to the new file that `openCopy` makes. */
export function salvageInto(
  source: Backend,
  openCopy: (options: StoreOptions) => OpenDatabase,
  told: IndexOptions,
): SalvageReport {
  const store = DamagedStore.open(source);
  try {
    const { groups, damagedPages } = findLeaves(store);
    const found = identifyIndexes(store, groups, told, source.name);
    if (found.length === 0) {
      store.warnings.push(
        `No index was found, so the copy is empty. Either ${source.name} had none, or they are lost with its pages or its log.`,
      );
    }
    const { pageSize, version } = store.pages;
    const schema = version.hasCatalog ? DATABASE_SCHEMA : JSON.stringify(found[0].schema);
    const options = { schema, pageSize, fileVersion: version.number, poolPages: POOL_PAGES };
    const copy = openCopy({ ...options, durability: 'off' });
    const indexes = closingAfter(copy, () => copyAll(found, copy, store.warnings));
    if (store.isOutdated()) {
      store.warnings.push(
        `${source.name} changed while it was being salvaged, so the copy may lack pairs that are sound. Close its writer, and salvage it again.`,
      );
    }
    return { indexes, damagedPages, warnings: store.warnings };
  } finally {
    store.close();
  }
}

/** The records of a collection are salvaged as an index is, and its indexes are built anew from them. */
function copyAll(found: FoundIndex[], copy: OpenDatabase, warnings: string[]): SalvagedIndex[] {
  const collections = found.filter(({ schema }) => schema.part?.suffix === '').map(({ name }) => name);
  const reports: SalvagedIndex[] = [];
  for (const index of found) {
    const { name, schema } = index;
    const { part } = schema;
    const owner = name.slice(0, name.length - (part?.suffix.length ?? 0));
    if (owner === name) {
      reports.push(copyIndex(index, copy, warnings));
    } else if (owner !== '' && !collections.includes(owner)) {
      warnings.push(`${describe(name)} is left out: its collection is lost.`);
    } else if (part !== undefined && isDerived(part)) {
      copy.indexes.createPart(name, schema);
    } else {
      const { lost, uncertain } = copyIndex(index, copy, warnings);
      const count = owner === '' ? 'count of migrations' : `last key that add gave out in ${describe(owner)}`;
      if (lost.length + uncertain.length > 0) warnings.push(`The ${count} is lost, or may be out of date.`);
    }
  }
  for (const name of collections) warnings.push(...rebuildIndexes(copy.collectionHost, name));
  return reports;
}

function copyIndex(
  { name, schema, isTold, tree, hasState, leaves }: FoundIndex,
  copy: OpenDatabase,
  warnings: string[],
): SalvagedIndex {
  const index = schema.part ? copy.indexes.createPart(name, schema) : copy.storedIndex(name, schema);
  const codecs = new Codecs(index.format, tree.chain.layout);
  const rescue = index.write(() => {
    const loader = new BulkLoader(index.tree, 1);
    const rescued = rescuePairs(tree, leaves, codecs, (key, value) => {
      const isInOrder = loader.accepts(key);
      if (isInOrder) loader.append(key, value);
      else if (isTold && !schema.duplicates)
        throw new AulidError(
          'INVALID_OPTION',
          'The index repeats keys, so it must be salvaged with the duplicates option.',
        );
      return isInOrder;
    });
    loader.finish();
    return rescued;
  });
  if (leaves.length === 0 && hasState && tree.chain.pairs > 0) rescue.lost.push({});
  if (leaves.length === 0 && !hasState) {
    warnings.push(
      `No leaf of the index ${describe(name)} was found. It was empty, or all its pairs are lost.`,
    );
  }
  return { name, ...rescue };
}
