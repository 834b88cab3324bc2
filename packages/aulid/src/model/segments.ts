import type { EntrySpan } from './entry-span.ts';
import { Model } from './model.ts';

/** The plan for one root: its entries, and a model under which none of its pages gets too many. */
export interface Segment {
  readonly entries: EntrySpan;
  readonly model: Model;
}

export interface SegmentLimits {
  readonly entriesPerPage: number;
  readonly maxSegments: number;
  /** Bounds the work of rebuilding one segment. */
  readonly maxEntries: number;
  readonly slotsPerPage: number;
}

/** How many times the pages of a dense layout a segment may take. The least that will do is chosen. */
const SPARSENESS = [1, 1.25, 1.5, 2, 3, 4, 6, 8, 12, 16];
/** Tried before pages are allowed to overflow, but only while there are at most `MAX_PAGES_PER_ENTRY`. */
const LAST_RESORTS = [24, 32, 48, 64, 96];
const MAX_PAGES_PER_ENTRY = 1 / 3;
/** Keeps a slope that is rounded to 32 bits from widening the pages. */
const SLOPE_MARGIN = 1 + 2 ** -22;
const UNBOUNDED_PAGES = 2 ** 31;

interface Cut {
  readonly to: number;
  /** The keys that a page covers. */
  readonly pageWidth: number;
}

/**
 * Cuts entries into segments. FMCD fixes the slots and finds the conflict degree; this fixes the degree, at the entries
 * that a page should hold, and finds the pages. A page covers as wide a range of keys as the narrowest range that
 * holds that many entries. If the keys are too uneven even for the sparsest layout, pages get more entries than they
 * hold, and the excess moves out to child nodes.
 */
export function fitSegments(entries: EntrySpan, limits: SegmentLimits): Segment[] {
  const { entriesPerPage } = limits;
  const lastResorts = LAST_RESORTS.filter((each) => each / entriesPerPage <= MAX_PAGES_PER_ENTRY);
  for (let degree = entriesPerPage; ; degree *= 2) {
    for (const sparseness of degree === entriesPerPage ? [...SPARSENESS, ...lastResorts] : SPARSENESS) {
      const cuts = cutAll(entries, degree, sparseness, limits);
      if (cuts === undefined) continue;
      return cuts.map(({ to, pageWidth }, index) =>
        segmentOf(entries.slice(index === 0 ? 0 : cuts[index - 1].to, to), pageWidth, limits.slotsPerPage),
      );
    }
  }
}

function cutAll(
  entries: EntrySpan,
  degree: number,
  sparseness: number,
  limits: SegmentLimits,
): Cut[] | undefined {
  const cuts: Cut[] = [];
  for (let from = 0; from < entries.length; from = cuts[cuts.length - 1].to) {
    if (cuts.length === limits.maxSegments) return undefined;
    const end = Math.min(from + Math.max(limits.maxEntries, degree), entries.length);
    cuts.push(cutOne(entries, from, end, degree, sparseness));
  }
  return cuts;
}

/** Extends a segment from `from` for as long as its pages stay within `sparseness` times the dense count. */
function cutOne(entries: EntrySpan, from: number, end: number, degree: number, sparseness: number): Cut {
  let to = Math.min(from + degree, end);
  let pageWidth = Infinity;
  for (; to < end; to++) {
    const narrowed = Math.min(pageWidth, entries.distance(to - degree, to));
    const pageCount = Math.floor(entries.distance(from, to) / narrowed) + 1;
    if (pageCount > (sparseness * (to + 1 - from)) / degree) break;
    pageWidth = narrowed;
  }
  return { to, pageWidth };
}

function segmentOf(entries: EntrySpan, pageWidth: number, slotsPerPage: number): Segment {
  const base = entries.bound(0);
  if (pageWidth === Infinity) {
    const slope = slotsPerPage / (entries.distance(0, entries.length - 1) + 1);
    return { entries, model: Model.of(base, slope, 1, slotsPerPage) };
  }
  const slope = (slotsPerPage / pageWidth) * SLOPE_MARGIN;
  const lastPage = Model.of(base, slope, UNBOUNDED_PAGES, slotsPerPage).pageOf(entries.lastBound);
  return { entries, model: Model.of(base, slope, lastPage + 1, slotsPerPage) };
}
