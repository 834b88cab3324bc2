import {
  createEntries,
  type Entries,
  type Key,
  type PlainKey,
  type Router,
  type RouterContext,
} from '@aulid/core';
import { damaged } from '@aulid/pager';
import { fitGroups, GROUP_ENTRIES } from './fit-groups.ts';
import { GroupRecord } from './group-format.ts';
import type { Group } from './group.ts';
import type { ModelTable, Place } from './model-table.ts';
import type { Predictor } from './predictor.ts';

/** Models that have been cut back grow again only while they take less than this share of their limit. */
const REGROWTH_SHARE = 7 / 8;

/**
 * Keeps the groups in step with the router's entries. Each method is called once the router has made the same change.
 *
 * Most changes add or drop one mark, and keep the group's step. Where that will not do, and after a number of inserts,
 * the group is *refitted*: made anew from the router's exact bounds, and from how crowded the keys in its leaves are.
 *
 * The groups cover the keys from the least upwards, as far as `maxBytes` of memory reach.
 */
export class ModelEditor {
  readonly #context: RouterContext;
  readonly #router: Router;
  readonly #table: ModelTable;
  readonly #predictor: Predictor;
  readonly #maxBytes: number;
  readonly #key: Key;

  constructor(
    context: RouterContext,
    router: Router,
    table: ModelTable,
    predictor: Predictor,
    maxBytes: number,
  ) {
    this.#context = context;
    this.#router = router;
    this.#table = table;
    this.#predictor = predictor;
    this.#maxBytes = maxBytes;
    this.#key = context.keys.createKey();
  }

  build(entries: Entries, reserved: number[]): void {
    const table = this.#table;
    const { pointers, length } = entries;
    const records: GroupRecord[] = [];
    let bytes = 0;
    for (const record of fitGroups(entries, length - 1, this.#context.keys, table.maxRecordBytes)) {
      records.push(record);
      if ((bytes += record.byteLength) > this.#maxBytes) break;
    }
    table.replace(table.end, 0, records, reserved);
    table.lastLeaf = pointers[length - 1];
    this.#keepWithinLimit();
  }

  insert(bound: PlainKey, leaf: number): void {
    const table = this.#table;
    if (bound === this.#context.keys.greatest) return void (table.lastLeaf = leaf);
    const insertAt = (place: Place): boolean =>
      this.#tryChange(place, (group) =>
        group.tryInsert(bound, leaf, () => this.#context.crowdingOf(leaf, bound)),
      );
    const place = this.#placeOf(bound);
    if (place !== undefined && !insertAt(place)) {
      // A bound between two groups can also end the earlier one. That suits keys that arrive in order.
      const isFirst = table.pages.at(place.page)?.groupOf(place.row).liesAbove(bound) ?? true;
      const before = isFirst ? table.before(place) : undefined;
      if (before === undefined || !insertAt(before)) this.#refit(before ?? place, bound);
    }
    this.#keepWithinLimit();
  }

  remove(bound: PlainKey): void {
    if (bound === this.#context.keys.greatest) this.#table.lastLeaf = 0;
    else this.#change(bound, (group) => group.tryRemove(bound));
  }

  repoint(bound: PlainKey, leaf: number): void {
    if (bound !== this.#context.keys.greatest) this.#change(bound, (group) => group.tryRepoint(bound, leaf));
    else if (this.#table.lastLeaf !== 0) this.#table.lastLeaf = leaf;
  }

  #change(bound: PlainKey, change: (group: Group) => boolean): void {
    const place = this.#placeOf(bound);
    if (place !== undefined && !this.#tryChange(place, change)) this.#refit(place, bound);
    this.#keepWithinLimit();
  }

  /** The table's end for a bound above all fences, or `undefined` if the models stop short of it. */
  #placeOf(bound: PlainKey): Place | undefined {
    const place = this.#predictor.placeOf(this.#key.set(bound));
    return place.page < this.#table.pages.length || this.#table.lastLeaf !== 0 ? place : undefined;
  }

  /** Returns false, having stored nothing, if there is no such group or it must be refitted. */
  #tryChange(place: Place, change: (group: Group) => boolean): boolean {
    const table = this.#table;
    const group = table.pages.at(place.page)?.groupOf(place.row);
    if (group === undefined || !change(group) || !group.isPackable) return false;
    const record = new GroupRecord(group);
    if (record.byteLength > table.maxRecordBytes) return false;
    table.replace(place, 1, [record]);
    return true;
  }

  /** Refits the group at `place`, if there is one, up to its fence or to the `changed` bound above that. */
  #refit(place: Place, changed: PlainKey): void {
    const table = this.#table;
    let [count, entries, last] = [0, 0, changed];
    for (let next = place; next.page < table.pages.length; next = table.after(next), count++) {
      const page = table.pages[next.page];
      entries += page.entryCountOf(next.row);
      // A change at the fence concerns the next group too, and small groups are joined.
      if (count > 0 && last !== changed && entries > GROUP_ENTRIES / 2) break;
      const fence = page.fenceOf(next.row);
      if (fence > last) last = fence;
    }
    table.replace(place, count, this.#fit(this.#entriesFrom(place, last, Infinity)));
  }

  #keepWithinLimit(): void {
    const table = this.#table;
    while (table.memoryBytes > this.#maxBytes) {
      const page = table.pages.length - 1;
      table.replace({ page, row: 0 }, table.pages[page].groupCount, []);
      table.lastLeaf = 0;
    }
    if (table.lastLeaf !== 0 || table.memoryBytes >= this.#maxBytes * REGROWTH_SHARE) return;
    const { greatest } = this.#context.keys;
    const entries = this.#entriesFrom(table.end, greatest, GROUP_ENTRIES);
    table.replace(table.end, 0, this.#fit(entries));
    if (entries.length < GROUP_ENTRIES) table.lastLeaf = this.#router.ceiling(greatest).leaf;
    if (table.memoryBytes > this.#maxBytes) this.#keepWithinLimit();
  }

  #fit(entries: Entries): GroupRecord[] {
    return [...fitGroups(entries, entries.length, this.#context.keys, this.#table.maxRecordBytes)];
  }

  /** Up to `limit` of the router's entries, from the keys of `place` to `last`. The last leaf's is never among them. */
  #entriesFrom(place: Place, last: PlainKey, limit: number): Entries {
    const { keys, pages, crowdingOf } = this.#context;
    const before = this.#table.before(place);
    const entries = createEntries(keys);
    const crowding: number[] = (entries.crowding = []);
    let key =
      before === undefined ? keys.least : keys.after(this.#table.pages[before.page].fenceOf(before.row));
    while (key <= last && entries.length < limit) {
      const { bound, leaf } = this.#router.ceiling(key);
      if (bound < key) throw damaged('its router has entries that are out of order');
      if (bound > last || bound === keys.greatest) break;
      entries.push(bound, leaf);
      crowding.push(crowdingOf(leaf, bound));
      key = keys.after(bound);
    }
    pages.release();
    return entries;
  }
}
