import { compareKeys, keyLength, keyWord } from './record.ts';

const DIGIT_BITS = 11;
const DIGIT_MASK = 2 ** DIGIT_BITS - 1;
/** For fewer records, comparing is quicker than counting digits. */
const FEW_RECORDS = 256;
/** Keys that agree this far are compared, which bounds the recursion. */
const DEEPEST_BYTE = 1024;

/**
 * Sorts `records`, the rising positions of records in `view`, by their keys. Equal keys keep their order. Each
 * call sorts by the eight bytes from `depth`, and then each group that ties by the next eight.
 */
export function sortRecords(view: DataView, records: Uint32Array, depth = 0): void {
  const count = records.length;
  const compare = (left: number, right: number): number =>
    compareKeys(view, left, view, right, depth) || left - right;
  if (count < FEW_RECORDS || depth > DEEPEST_BYTE) return void records.sort(compare);

  const high = new Uint32Array(count);
  const low = new Uint32Array(count);
  let [shortest, longest] = [Infinity, 0];
  for (let index = 0; index < count; index++) {
    high[index] = keyWord(view, records[index], depth);
    low[index] = keyWord(view, records[index], depth + 4);
    shortest = Math.min(shortest, keyLength(view, records[index]));
    longest = Math.max(longest, keyLength(view, records[index]));
  }
  // These keys differ at most in a tail of zeros.
  if (longest <= depth) return void records.sort(compare);

  const order = radixOrder([low, high]);
  const unsorted = records.slice();
  for (let index = 0; index < count; index++) records[index] = unsorted[order[index]];
  // The quick path of 64-bit keys: there is nothing more to them.
  if (shortest === longest && longest <= depth + 8) return;
  for (let start = 0, end = 1; end <= count; end++) {
    if (end < count && high[order[end]] === high[order[start]] && low[order[end]] === low[order[start]])
      continue;
    if (end - start > 1) sortRecords(view, records.subarray(start, end), depth + 8);
    start = end;
  }
}

/** The indexes of some numbers in their order. The numbers are given as columns of words, the lowest first. */
function radixOrder(columns: Uint32Array[]): Uint32Array {
  let order = new Uint32Array(columns[0].length);
  let spare = new Uint32Array(order.length);
  for (let index = 0; index < order.length; index++) order[index] = index;
  for (const words of columns) {
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      if (distribute(words, shift, order, spare)) [order, spare] = [spare, order];
    }
  }
  return order;
}

/** Copies `from` to `to` in order of one digit. Returns false, and does not, if all have the same digit. */
function distribute(words: Uint32Array, shift: number, from: Uint32Array, to: Uint32Array): boolean {
  const next = new Uint32Array(DIGIT_MASK + 2);
  for (let index = 0; index < words.length; index++) next[((words[index] >>> shift) & DIGIT_MASK) + 1]++;
  if (next.includes(words.length)) return false;
  for (let digit = 1; digit < next.length; digit++) next[digit] += next[digit - 1];
  for (let index = 0; index < from.length; index++) {
    to[next[(words[from[index]] >>> shift) & DIGIT_MASK]++] = from[index];
  }
  return true;
}
