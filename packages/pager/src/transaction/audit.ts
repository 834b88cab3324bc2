import { equalBytes } from '@aulid/platform';
import { PAGE_HEADER_BYTES } from '../format/delta.ts';
import { Frame } from '../format/page.ts';
import type { PendingDeltas } from './pending-deltas.ts';
import { Copies } from './savepoint.ts';

const POISON_BYTE = 0xdb;

/**
 * Whether stores that open now audit the structures on them. The project's tests set this, and nothing else does.
 * It is no environment variable, as some runtimes need a permission to read one.
 */
export function isAuditing(): boolean {
  return (globalThis as Record<symbol, unknown>)[Symbol.for('aulid.audit')] === true;
}

/**
 * Makes a test fail where a structure uses a page after its release, or changes a patched page without declaring
 * it. An audit does no I/O itself, but it can end a delta early, which makes the log a little longer.
 */
export class Audit {
  readonly #scratch: Frame;
  /** What each poisoned frame held. */
  readonly #poisoned = new Map<Frame, { number: number; bytes: Uint8Array }>();
  /** Each page that the open transaction has patched, as it was committed. */
  readonly #committed = new Map<number, Uint8Array>();
  readonly #copies = new Copies();

  constructor(pageSize: number) {
    this.#scratch = new Frame(pageSize);
    this.#copies.maxUnused = Infinity;
  }

  poison(frame: Frame): void {
    this.#poisoned.set(frame, { number: frame.number, bytes: this.#copies.of(frame.bytes) });
    frame.bytes.fill(POISON_BYTE);
    frame.vacate();
  }

  /** Restores a poisoned frame if it held page `number`. */
  restore(frame: Frame, number: number): void {
    const original = this.#poisoned.get(frame);
    if (original?.number !== number) return;
    frame.bytes.set(original.bytes);
    frame.number = number;
    this.reuse(frame);
  }

  reuse(frame: Frame): void {
    const original = this.#poisoned.get(frame);
    if (original === undefined) return;
    this.#poisoned.delete(frame);
    this.#copies.giveBack(original.bytes);
  }

  beforePatch(frame: Frame): void {
    if (!this.#committed.has(frame.number)) this.#committed.set(frame.number, this.#copies.of(frame.bytes));
  }

  /** Throws unless a patched page is what its deltas make of the committed one. */
  verify(frame: Frame | undefined, deltas: PendingDeltas): void {
    const committed = frame && this.#committed.get(frame.number);
    if (frame === undefined || committed === undefined || !deltas.describes(frame.number)) return;
    const { bytes } = this.#scratch;
    bytes.set(committed);
    bytes.set(frame.bytes.subarray(0, PAGE_HEADER_BYTES));
    deltas.apply(frame.number, this.#scratch);
    if (equalBytes(bytes, frame.bytes)) return;
    const offset = bytes.findIndex((byte, at) => byte !== frame.bytes[at]);
    throw new Error(
      `Page ${frame.number}, of kind ${frame.kind}, has an undeclared change at byte ${offset}.`,
    );
  }

  endTransaction(): void {
    for (const bytes of this.#committed.values()) this.#copies.giveBack(bytes);
    this.#committed.clear();
  }
}
