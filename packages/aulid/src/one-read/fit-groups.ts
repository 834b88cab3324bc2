import type { Entries, KeySpace, PlainKey } from '@aulid/core';
import { cheapestCuts, DOUBT, powerOfTwo } from './cuts.ts';
import { GroupRecord } from './group-format.ts';
import { Group, LISTED } from './group.ts';
import { sharedLength } from './packed-list.ts';

/** The most entries that a group is made with. Inserts can add half as many again. */
export const GROUP_ENTRIES = 64;
/** A list is read from its start, so it is kept shorter. */
const LIST_ENTRIES = 32;
/** A long fence is shared by one entry for every so many of its bytes, up to what a row can count after inserts. */
const FENCE_BYTES_PER_ENTRY = 4;
const MAX_ENTRIES = 160;
/** The cuts are chosen for this many entries at a time. */
const BATCH_ENTRIES = 2048;
/** A list leaves no doubt, and so is preferred even where it takes this many more bytes for each entry. */
const EXACTNESS_BYTES = 1;
/** No list can compete with a line that takes at most this many. */
const SMALL_LINE_BYTES = 3;
/** Integers so dense that a step is at most 2^6 get a step of 1, and no doubt, if that takes at most 1.5 bytes an entry. */
const DENSE_SHIFT = 6;
const DENSE_LINE_BYTES = 1.5;
/** Even the smallest group takes this many inserts before it is refitted. */
const MIN_INSERTS = 8;

/** Consecutive entries, with the crowding of each one's leaf. */
interface Run {
  readonly bounds: PlainKey[];
  readonly leaves: number[];
  readonly crowding: number[];
}

/**
 * Cuts the first `count` entries into groups, and chooses the model of each. The entries must have their `crowding`. No
 * record takes more than `maxBytes`, which must be enough for a single entry.
 */
export function* fitGroups(
  entries: Entries,
  count: number,
  keys: KeySpace,
  maxBytes: number,
): Generator<GroupRecord, void> {
  for (let from = 0; from < count; from += BATCH_ENTRIES) {
    const batch = runOf(entries, from, Math.min(from + BATCH_ENTRIES, count));
    const { bounds, crowding } = batch;
    const logGaps = bounds.slice(1).map((bound, at) => keys.logDistance(bounds[at], bound));
    let start = 0;
    const lines = cheapestCuts(logGaps, crowding, maxEntries(bounds[0], GROUP_ENTRIES)).flatMap((end) =>
      fitRun(slice(batch, start, (start = end)), maxBytes),
    );
    // Cuts that suit lines can be too many for the lists of text.
    const lists = typeof bounds[0] === 'string' ? fitLists(batch, maxBytes) : undefined;
    yield* lists !== undefined && priceOf(lists) < priceOf(lines) ? lists : lines;
  }
}

/** One line, or else lists. */
function fitRun(run: Run, maxBytes: number): GroupRecord[] {
  const line = fitLine(run);
  if (line === undefined) return fitLists(run, maxBytes);
  const lines = line.byteLength <= maxBytes ? [line] : halves(run).flatMap((half) => fitRun(half, maxBytes));
  if (line.byteLength <= SMALL_LINE_BYTES * run.bounds.length) return lines;
  const lists = fitLists(run, maxBytes);
  return priceOf(lists) < priceOf(lines) ? lists : lines;
}

/** Takes the widest step that leaves about `DOUBT` of the keys in doubt. There may be none that is fine enough. */
function fitLine(run: Run): GroupRecord | undefined {
  const { bounds, crowding } = run;
  const prefixLength = prefixLengthOf(run);
  let doubtPerUnit = 0;
  // The fence is exact, and leaves none.
  for (let at = 0; at < bounds.length - 1; at++) doubtPerUnit += powerOfTwo(crowding[at] - 8 * prefixLength);
  const shift = Math.min(Math.round(Math.log2((DOUBT * bounds.length) / doubtPerUnit)), 63);
  if (shift > 0 && shift <= DENSE_SHIFT && typeof bounds[0] === 'bigint') {
    const exact = groupOf(run, 0);
    const record = exact.isPackable ? new GroupRecord(exact) : undefined;
    if (record !== undefined && record.byteLength <= DENSE_LINE_BYTES * bounds.length) return record;
  }
  const group = groupOf(run, Math.max(shift, 0));
  return (shift >= 0 || group.isExact) && group.isPackable ? new GroupRecord(group) : undefined;
}

function fitLists(run: Run, maxBytes: number): GroupRecord[] {
  const { bounds } = run;
  const fits = bounds.length <= maxEntries(bounds[bounds.length - 1], LIST_ENTRIES);
  const list = fits ? new GroupRecord(groupOf(run, LISTED)) : undefined;
  if (list !== undefined && (list.byteLength <= maxBytes || bounds.length === 1)) return [list];
  return halves(run).flatMap((half) => fitLists(half, maxBytes));
}

function groupOf(run: Run, shift: number): Group {
  const group = Group.of(run.bounds, run.leaves, prefixLengthOf(run), shift);
  group.insertsLeft = Math.max(run.leaves.length >> 1, MIN_INSERTS);
  return group;
}

function prefixLengthOf({ bounds }: Run): number {
  const fence = bounds[bounds.length - 1];
  return typeof fence === 'string' ? sharedLength(bounds[0] as string, fence) : 0;
}

function priceOf(records: readonly GroupRecord[]): number {
  return records.reduce(
    (sum, { byteLength, group }) =>
      sum + byteLength + (group.isExact ? 0 : EXACTNESS_BYTES * group.leaves.length),
    0,
  );
}

function maxEntries(bound: PlainKey, usual: number): number {
  const forLength = typeof bound === 'string' ? Math.floor(bound.length / FENCE_BYTES_PER_ENTRY) : 0;
  return Math.min(Math.max(usual, forLength), MAX_ENTRIES);
}

function runOf({ bounds, pointers, crowding = [] }: Entries, from: number, to: number): Run {
  const run: Run = { bounds: [], leaves: [], crowding: crowding.slice(from, to) };
  for (let index = from; index < to; index++) {
    run.bounds.push(bounds[index]);
    run.leaves.push(pointers[index]);
  }
  return run;
}

function slice({ bounds, leaves, crowding }: Run, from: number, to: number): Run {
  return {
    bounds: bounds.slice(from, to),
    leaves: leaves.slice(from, to),
    crowding: crowding.slice(from, to),
  };
}

function halves(run: Run): Run[] {
  const middle = run.bounds.length >> 1;
  return [slice(run, 0, middle), slice(run, middle, run.bounds.length)];
}
