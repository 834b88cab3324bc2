export type * from './api/collections.ts';
export type * from './api/data-types.ts';
export type * from './api/handles.ts';
export { BOUNDS_RULES, FILL_RULES, RANGE_RULES } from './api/method-rules.ts';
export type * from './api/options.ts';
export type * from './api/reports.ts';
export { Codecs } from './codecs/codecs.ts';
export {
  isNumberKey,
  keyEncoding,
  MAX_TUPLE_ELEMENTS,
  SCALAR_KEY_RULE,
  type KeyEncoding,
} from './codecs/key-codecs.ts';
export { EncodedValue, isNumberValue } from './codecs/value-codecs.ts';
export { checkTree } from './inspect/check.ts';
export { KeySample } from './inspect/key-sample.ts';
export { ByteKey, commonLength, GREATEST_BYTE_KEY, headOf, maxKeyBytes } from './keys/byte-key.ts';
export type { Key, KeySpace, PlainKey } from './keys/key.ts';
export { loadBigInt, MAX_KEY, storeBigInt, Uint64, wordsOf } from './keys/uint64.ts';
export { ownerOfLeaf } from './leaf/leaf.ts';
export { Value } from './leaf/value.ts';
export { OrderedIndex } from './ordered-index.ts';
export { ByteEntryList, createEntries, EntryList, type Entries } from './routing/entry-list.ts';
export { searchBounds } from './routing/bound-search.ts';
export { ENTRY_BYTES, ENTRY_WORDS, EntryArray, POINTER_WORD } from './routing/entry-array.ts';
export {
  ROUTER_STATE_BYTES,
  type Entry,
  type Router,
  type RouterContext,
  type RouterVisitor,
} from './routing/router.ts';
export { ByteScan, type ByteScanOptions } from './scan/byte-scan.ts';
export { assertIterableOfKeys } from './scan/get-many.ts';
export { ResumableScan } from './scan/resumable-scan.ts';
export { firstWhere } from './support/bisect.ts';
export { Counters } from './support/counters.ts';
export { PageList } from './support/page-list.ts';
export type { IndexHost } from './tree/index-host.ts';
export { CHAIN_STATE_BYTES, OWNER_OFFSET, PAIRS_OFFSET } from './tree/leaf-chain.ts';
export { MovedScans } from './tree/moved-scans.ts';
export { LeafPointer } from './tree/leaf-pointer.ts';
export { createTree, type Tree, type TreeShape, type TreeState } from './tree/tree.ts';
export { BulkLoader } from './write/bulk-loader.ts';
export { copyPairs } from './write/copy-tree.ts';
export { PutQueue } from './write/put-queue.ts';
export { TreeEditor } from './write/tree-editor.ts';
export { chooseLeaves } from './salvage/choose-leaves.ts';
export { findLeaves, type FoundLeaf, type LeafGroup } from './salvage/find-leaves.ts';
export { rescuePairs } from './salvage/rescue-pairs.ts';
