import { SUMMARY_WORDS } from '../format/descriptor.ts';

/** A row of the table of roots is a root's greatest bound, then its summary. */
export const ROW_SUMMARY_WORD = 2;
export const ROW_WORDS = ROW_SUMMARY_WORD + SUMMARY_WORDS;
export const ROW_BYTES = 4 * ROW_WORDS;

/** The table of roots as it is in memory: `rootCount` rows in key order, and then unused room. */
export interface Rows {
  readonly table: Uint32Array;
  readonly rootCount: number;
}

/** The pages that store the table of roots. */
export interface TablePages {
  /** The most rows that the table may have. */
  readonly capacity: number;
  /** The rows for which the table in memory must have room from the start. */
  readonly initialRoom: number;
  readonly numbers: number[];
  /** Fills `rows` from the pages. */
  load(rows: Rows): void;
  /** Stores one row that has changed. */
  update(rows: Rows, index: number): void;
  /**
   * Stores `rows`, in which `added` rows from `index` on have taken the place of `removed` others. New pages are
   * taken out of `reserved` for as long as it has any.
   */
  splice(rows: Rows, index: number, removed: number, added: number, reserved: number[]): void;
}
