// What `check`, `explain` and `stats` learn of the models.

import { Uint64, type ExplainStep, type ModelStats, type PlainKey, type Prediction } from '@aulid/core';
import { corruptPage, damaged } from '@aulid/pager';
import { LISTED, type Group } from './group.ts';
import { rowOffset } from './model-page.ts';
import type { ModelTable, Place } from './model-table.ts';
import { IN_DOUBT } from './predictor.ts';
import { windowOf } from './windows.ts';

/** Is shown the router's entries in key order, and throws where the models say anything else. */
export class ModelCheck {
  readonly #table: ModelTable;
  readonly #greatest: PlainKey;
  #place: Place = { page: 0, row: 0 };
  #group: Group | undefined;
  #index = 0;
  #lastLeaf = 0;

  constructor(table: ModelTable, greatest: PlainKey) {
    this.#table = table;
    this.#greatest = greatest;
  }

  /** Returns whether the models name this entry's leaf. */
  entry(bound: PlainKey, leaf: number): boolean {
    const table = this.#table;
    const page = table.pages.at(this.#place.page);
    if (page === undefined) {
      if (table.lastLeaf !== 0 && bound !== this.#greatest) throw damaged('its models leave out a leaf');
      this.#lastLeaf = leaf;
      return table.lastLeaf !== 0;
    }
    const { row } = this.#place;
    const group = (this.#group ??= page.groupOf(row));
    const isFence = this.#index === group.leaves.length - 1;
    const isRight =
      group.leaves[this.#index] === leaf &&
      group.marks[this.#index] === group.markOf(bound) &&
      isFence === (bound === group.fence) &&
      (!isFence || windowOf(bound, 0, new Uint64()).equals(page.words, rowOffset(row) / 4));
    if (!isRight) throw corruptPage(page.number, `has a model that is wrong about the leaf in page ${leaf}`);
    if (isFence) [this.#place, this.#group, this.#index] = [table.after(this.#place), undefined, 0];
    else this.#index++;
    return true;
  }

  finish(): void {
    const { pages, lastLeaf } = this.#table;
    if (this.#place.page < pages.length)
      throw corruptPage(pages[this.#place.page].number, 'has a model of leaves that the index lacks');
    if (lastLeaf !== 0 && lastLeaf !== this.#lastLeaf) throw damaged('its models name a wrong last leaf');
  }
}

export function modelStats(table: ModelTable): Omit<ModelStats, 'maxBytes' | 'tableBytes'> {
  const { pages, memoryBytes, lastLeaf } = table;
  const stats = {
    bytes: memoryBytes,
    pages: pages.length,
    lines: 0,
    lists: 0,
    leaves: lastLeaf === 0 ? 0 : 1,
  };
  for (const page of pages) {
    for (let row = 0; row < page.groupCount; row++) {
      stats[page.formOf(row) === LISTED ? 'lists' : 'lines']++;
      stats.leaves += page.entryCountOf(row);
    }
  }
  return stats;
}

/** Describes how the models came to `leaf` for a key of the group at `place`. */
export function describePrediction(
  table: ModelTable,
  place: Place,
  key: PlainKey,
  leaf: number,
): ExplainStep {
  const step = { page: undefined, kind: 'metanode' } as const;
  const page = table.pages.at(place.page);
  if (page === undefined) {
    const reason = leaf === IN_DOUBT ? 'no model covers the key' : 'the key belongs to the last leaf';
    return { ...step, reason };
  }
  const groupsIn = (count: number): number =>
    table.pages.slice(0, count).reduce((sum, { groupCount }) => sum + groupCount, 0);
  const group = page.groupOf(place.row);
  const prediction: Prediction = {
    group: groupsIn(place.page) + place.row,
    groups: groupsIn(table.pages.length),
    bytes: page.recordBytesOf(place.row),
    leaves: group.leaves,
    leaf: leaf === IN_DOUBT ? undefined : leaf,
    line: group.shift === LISTED ? undefined : describeLine(group, key, page.markBytesOf(place.row)),
  };
  return { ...step, reason: inWords(prediction), prediction };
}

function describeLine(group: Group, key: PlainKey, bytes: number): Prediction['line'] {
  const marks = group.marks as number[];
  const slope = (marks[marks.length - 1] - marks[0]) / Math.max(marks.length - 1, 1);
  const position = (group.markOf(key) as number | undefined) ?? -Infinity;
  return {
    stepBits: group.shift,
    slope,
    errorBits: Math.floor((8 * bytes) / marks.length),
    bounds: marks.map((mark) => mark - marks[0]),
    key: Math.max(position - marks[0], -Math.ceil(Math.max(slope, 1))),
  };
}

function inWords({ group, groups, leaves, leaf, line }: Prediction): string {
  const model = `model ${group + 1} of ${groups}`;
  const position = leaves.indexOf(leaf ?? 0) + 1;
  if (line === undefined) return `${model}, a list of bounds, names leaf ${position} of its ${leaves.length}`;
  const guess = Math.min(Math.max(Math.ceil(line.key / line.slope) || 0, 0), leaves.length - 1) + 1;
  const outcome =
    leaf === undefined
      ? 'the key is too near a bound to be sure'
      : `its stored errors ${position === guess ? 'confirm that' : `correct that to leaf ${position}`}`;
  return `${model}, a line, predicts leaf ${guess} of its ${leaves.length}; ${outcome}`;
}
