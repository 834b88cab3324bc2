import type { EntrySpan } from './entry-span.ts';
import { Model } from './model.ts';

/** With fewer slots, a model might put all of its keys in one. */
const MIN_SLOTS = 6;

/**
 * FMCD, for "fastest minimum conflict degree", is the fit that the paper takes from the LIPP index. The conflict degree
 * is the most keys that share a slot, and FMCD finds in one pass the linear model that makes it least. Given three or
 * more keys it never puts all in one slot, so nodes cannot nest without end.
 */
export function fitByFmcd(entries: EntrySpan, wantedPages: number, slotsPerPage: number): Model {
  const pageCount = Math.max(wantedPages, Math.ceil(MIN_SLOTS / slotsPerPage));
  const slots = pageCount * slotsPerPage;
  const count = entries.length;
  // The end slots take `degree` outliers each. The rest run from the middle of the second slot to that of the
  // last but one, where rounding cannot move them. A slot narrower than one key would separate no more keys.
  const widthAt = (degree: number): number =>
    Math.max(entries.distance(degree, count - 1 - degree) / (slots - 3), 1);
  const line = (anchor: number, slot: number, width: number): Model => {
    const base = entries.bound(anchor) - BigInt(Math.round(slot * width));
    return Model.of(base < 0n ? 0n : base, 1 / width, pageCount, slotsPerPage);
  };

  let degree = 1;
  for (let index = 0; 3 * degree <= count && index + degree < count;) {
    if (entries.distance(index, index + degree) >= widthAt(degree)) index++;
    else degree++;
  }
  if (3 * degree <= count) return line(degree, 1.5, widthAt(degree));

  const third = Math.floor(count / 3);
  return line(
    third,
    slots / 3,
    Math.max(entries.distance(third, Math.floor((2 * count) / 3)) / (slots / 3), 1),
  );
}
