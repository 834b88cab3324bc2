import {
  chooseLeaves,
  isNumberKey,
  isNumberValue,
  rescuePairs,
  type FoundLeaf,
  type IndexOptions,
  type LeafGroup,
  type Tree,
} from '@aulid/core';
import { AulidError, describe, unlessDamaged, type DamagedStore } from '@aulid/pager';
import { MAIN, type CatalogEntry } from '../catalog/catalog.ts';
import {
  DATABASE_SCHEMA,
  decodeEntry,
  ENTRIES_ID,
  FIRST_INDEX_ID,
  SPARES_ID,
  nameTableOf,
} from '../catalog/named-indexes.ts';
import { assertAgrees, parseSchema, schemaOf, suitsVersion1, type Schema } from '../schema/schema.ts';
import { emptyState, idIn, INDEX_STATE_BYTES, treeOf } from '../schema/trees.ts';

/** An index of a damaged file, and the leaves to take its pairs from. */
export interface FoundIndex {
  readonly name: string;
  readonly schema: Schema;
  /** Whether the schema came from the caller, and not from the file. */
  readonly isTold: boolean;
  /** On the damaged file. Its router and its totals mean something only if it `hasState`. */
  readonly tree: Tree;
  readonly hasState: boolean;
  readonly leaves: FoundLeaf[];
}

/** Gives the leaves that were found their names and their types. Adds to the store's warnings. */
export function identifyIndexes(
  store: DamagedStore,
  groups: LeafGroup[],
  told: IndexOptions,
  name: string,
): FoundIndex[] {
  const hasCatalog = store.pages.version.hasCatalog;
  const schema = hasCatalog ? undefined : parseSchema(store.schema);
  if (store.isSchemaVerified && (hasCatalog ? store.schema !== DATABASE_SCHEMA : schema === undefined)) {
    throw new AulidError('NOT_AN_INDEX', `${name} is a store, but holds no index that this version knows.`);
  }
  return hasCatalog ? namedIndexes(store, groups) : [singleIndex(store, groups, schema, told, name)];
}

function singleIndex(
  store: DamagedStore,
  groups: LeafGroup[],
  stored: Schema | undefined,
  told: IndexOptions,
  name: string,
): FoundIndex {
  const hasTypes = told.keys !== undefined || told.values !== undefined;
  const isTold = !store.isSchemaVerified && hasTypes;
  const schema = isTold ? schemaOf(told) : stored;
  if (schema === undefined) {
    throw new AulidError(
      'INVALID_OPTION',
      `The header of ${name}, which held its types, is lost. Give its keys and values, and duplicates if it had them.`,
    );
  }
  if (!isTold) assertAgrees(told, schema, name);
  if (!suitsVersion1(schema) || groups.some((group) => !hasShape(group, schema))) {
    const found = groups[0]?.hasIntegerValues ? "'uint64'" : "'bytes', 'string' or 'json'";
    throw new AulidError(
      'INVALID_OPTION',
      `${name} is a version 1 file with 64-bit keys, and its values are ${found}.`,
    );
  }
  if (!store.isSchemaVerified && !isTold) {
    store.warnings.push(`The header is damaged, but still reads as ${store.schema}. Those types were used.`);
  }
  const { state } = store.pages;
  const bytes =
    store.hasState && !isTold ? new Uint8Array(state.buffer, state.byteOffset, INDEX_STATE_BYTES) : undefined;
  return { ...foundIndex(store, MAIN, schema, bytes, groups[0]?.leaves ?? []), isTold };
}

function namedIndexes(store: DamagedStore, groups: LeafGroup[]): FoundIndex[] {
  const entries = readTable(store, groups, ENTRIES_ID);
  const spares = entries.isWhole ? undefined : readTable(store, groups, SPARES_ID);
  if (!entries.isCurrent || spares?.isCurrent === false)
    store.warnings.push('The list of indexes may be out of date, and name some that were dropped.');
  if (spares?.isWhole === false) {
    store.warnings.push(
      'The list of indexes is damaged. An index that was empty, or has no sound leaf, may be missing altogether.',
    );
  }
  const indexes = new Map<string, FoundIndex>();
  const unknown = new Set<string>();
  const unclaimed = new Set(groups.filter(({ owner }) => owner >= FIRST_INDEX_ID));
  const byOwner = new Map([...unclaimed].map((group) => [group.owner, group]));
  for (const entry of [...entries.rows, ...(spares?.rows ?? [])]) {
    const schema = parseSchema(entry.schema);
    if (schema === undefined) unknown.add(entry.name);
    if (schema === undefined || indexes.has(entry.name)) continue;
    const group = byOwner.get(idIn(entry.state));
    const leaves =
      group !== undefined && hasShape(group, schema) && unclaimed.delete(group) ? group.leaves : [];
    const state = entries.isCurrent && entries.rows.includes(entry) ? entry.state : undefined;
    indexes.set(entry.name, foundIndex(store, entry.name, schema, state, leaves));
  }
  for (const name of unknown)
    store.warnings.push(`The index ${describe(name)} has a schema that this release does not know.`);
  for (const { owner, leaves, hasIntegerKeys, hasIntegerValues } of unclaimed) {
    // Any other leaves belong to indexes that were dropped.
    if (!leaves.some(({ isCertain }) => isCertain) && (entries.isWhole || spares?.isWhole)) continue;
    let name = `index-${owner}`;
    while (indexes.has(name)) name += '_';
    const [keys, values] = [hasIntegerKeys, hasIntegerValues].map((isInteger) =>
      isInteger ? 'uint64' : 'bytes',
    );
    indexes.set(
      name,
      foundIndex(store, name, schemaOf({ keys, values, duplicates: true }), undefined, leaves),
    );
    store.warnings.push(
      `The name and the types of one index are lost. It is now ${describe(name)}, with its keys and values as they were stored: ${keys} and ${values}.`,
    );
  }
  return [...indexes.values()];
}

/** The rows of one of the catalog's tables, from whichever of its leaves are sound. */
function readTable(
  store: DamagedStore,
  groups: LeafGroup[],
  id: number,
): { rows: CatalogEntry[]; isWhole: boolean; isCurrent: boolean } {
  const { tree, codecs } = nameTableOf(store.pages, id);
  const found =
    groups.find(({ owner, kind }) => owner === id && kind === tree.chain.layout.kind)?.leaves ?? [];
  const leaves = chooseLeaves(tree, store.hasState, found);
  const rows: CatalogEntry[] = [];
  const { lost, uncertain } = rescuePairs(tree, leaves, codecs, (key, value) => {
    const entry = unlessDamaged(() => decodeEntry(codecs.keys.decode(key), value.subarray()));
    return entry !== undefined && rows.push(entry) > 0;
  });
  const isEmpty = store.hasState && tree.chain.first === 0;
  const isCurrent = uncertain.length === 0;
  return { rows, isCurrent, isWhole: isCurrent && lost.length === 0 && (leaves.length > 0 || isEmpty) };
}

function foundIndex(
  store: DamagedStore,
  name: string,
  schema: Schema,
  state: Uint8Array | undefined,
  found: FoundLeaf[],
): FoundIndex {
  // Models would only be more pages that can be damaged. The router behind them knows all that they do.
  const tuning = schema.tuning && { ...schema.tuning, oneRead: false };
  const tree = treeOf(store.pages, { ...schema, ...(tuning && { tuning }) }, state ?? emptyState(0));
  const leaves = chooseLeaves(tree, state !== undefined, found);
  return { name, schema, isTold: false, tree, hasState: state !== undefined, leaves };
}

function hasShape({ hasIntegerKeys, hasIntegerValues }: LeafGroup, { keys, values }: Schema): boolean {
  return hasIntegerKeys === isNumberKey(keys) && hasIntegerValues === isNumberValue(values);
}
