import { SUMMARY_WORDS } from '../format/descriptor.ts';

/** A row of the table of roots is a root's greatest bound, then its summary. */
export const ROW_SUMMARY_WORD = 2;
export const ROW_WORDS = ROW_SUMMARY_WORD + SUMMARY_WORDS;
export const ROW_BYTES = 4 * ROW_WORDS;

/** The pages that store the table of roots. `rows` is always the whole table, as it is in memory. */
export interface TablePages {
  /** The most rows that the table may have. */
  readonly capacity: number;
  readonly numbers: number[];
  /** Fills `rows` from the pages. */
  load(rows: Uint32Array): void;
  /** Stores one row that has changed. */
  update(rows: Uint32Array, index: number): void;
  /**
   * Stores `rows`, in which `added` rows from `index` on have taken the place of `removed` others. New pages are
   * taken out of `reserved` for as long as it has any.
   */
  splice(rows: Uint32Array, index: number, removed: number, added: number, reserved: number[]): void;
}
