import type { Entries as RouterEntries, PlainKey } from '@aulid/core';
import { Group, LISTED } from './group.ts';
import { GroupRecord } from './group-format.ts';
import { sharedLength } from './packed-list.ts';

type Entries = Omit<RouterEntries, 'push'>;

/** The share of its keys that a line may leave in doubt. */
const DOUBT = 0.02;
/** The most entries that a group is made with. Inserts can add half as many again. */
export const GROUP_ENTRIES = 64;
/** A list is read from its start, so it is kept shorter. */
const LIST_ENTRIES = 32;
/** A long fence is shared by one entry for every so many of its bytes, up to what a row can count after inserts. */
const FENCE_BYTES_PER_ENTRY = 4;
const MAX_ENTRIES = 160;
/** A line that takes more bytes for each entry than this is weighed against a list... */
const SMALL_LINE_BYTES = 4;
/** ...which may take so many more, as it leaves no doubt. */
const EXACTNESS_BYTES = 1;
/** No cut can save enough to pay for another record in one that is smaller than this. */
const MIN_CUT_BYTES = 80;

/**
 * Cuts entries into groups, and chooses the model of each. `entries` must have their `crowding`. No record takes more
 * than `maxBytes`, which must be enough for a single entry.
 */
export function* fitGroups(entries: Entries, maxBytes: number): Generator<GroupRecord, void> {
  for (let from = 0, to; from < entries.length; from = to) {
    const left = entries.length - from;
    to = from + Math.ceil(left / Math.ceil(left / maxEntries(entries.bounds[from], GROUP_ENTRIES)));
    yield* smallestCut(entries, from, to, maxBytes);
  }
}

/** The entries as one group, or as the best cuts of their halves, whichever is smaller. */
function smallestCut(entries: Entries, from: number, to: number, maxBytes: number): GroupRecord[] {
  const whole = fitOne(entries, from, to);
  const wholeBytes = whole !== undefined && whole.byteLength <= maxBytes ? whole.byteLength : Infinity;
  if (to - from === 1 || wholeBytes < MIN_CUT_BYTES) return [whole as GroupRecord];
  const middle = (from + to) >> 1;
  const parts = [
    ...smallestCut(entries, from, middle, maxBytes),
    ...smallestCut(entries, middle, to, maxBytes),
  ];
  const partBytes = parts.reduce((sum, part) => sum + part.byteLength, 0);
  return partBytes < wholeBytes ? parts : [whole as GroupRecord];
}

/** A line or a list for these entries, or `undefined` if they are to be cut. */
function fitOne(entries: Entries, from: number, to: number): GroupRecord | undefined {
  const bounds: PlainKey[] = [];
  const leaves: number[] = [];
  for (let index = from; index < to; index++) {
    bounds.push(entries.bounds[index]);
    leaves.push(entries.pointers[index]);
  }
  const fence = bounds[bounds.length - 1];
  const prefixLength = typeof fence === 'string' ? sharedLength(bounds[0] as string, fence) : 0;
  const recordFor = (shift: number): GroupRecord | undefined => {
    const group = Group.of(bounds, leaves, prefixLength, shift);
    group.insertsLeft = Math.ceil(Math.max(leaves.length, LIST_ENTRIES / 2) / 2);
    return group.isPackable ? new GroupRecord(group) : undefined;
  };

  const shift = widestShift(entries.crowding as number[], from, to, prefixLength);
  const line = shift >= 0 || typeof fence === 'bigint' ? recordFor(Math.max(shift, 0)) : undefined;
  const lineBytes = line?.byteLength ?? Infinity;
  if (lineBytes <= SMALL_LINE_BYTES * leaves.length) return line;
  if (leaves.length > maxEntries(fence, LIST_ENTRIES)) return undefined;
  const list = recordFor(LISTED) as GroupRecord;
  return list.byteLength <= lineBytes + EXACTNESS_BYTES * leaves.length ? list : line;
}

/** The shift of the widest step that leaves `DOUBT` of the keys in doubt. It is negative if even a step of 1 leaves more. */
function widestShift(crowding: readonly number[], from: number, to: number, prefixLength: number): number {
  let doubtAtStep1 = 0;
  // The fence is exact, and leaves none.
  for (let index = from; index < to - 1; index++)
    doubtAtStep1 += Math.exp(Math.LN2 * (crowding[index] - 8 * prefixLength));
  return Math.min(Math.round(Math.log2((DOUBT * (to - from)) / doubtAtStep1)), 63);
}

function maxEntries(bound: PlainKey, usual: number): number {
  const forLength = typeof bound === 'string' ? Math.floor(bound.length / FENCE_BYTES_PER_ENTRY) : 0;
  return Math.min(Math.max(usual, forLength), MAX_ENTRIES);
}
