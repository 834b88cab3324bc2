import type { Frame } from '../format/page.ts';

const POISON_BYTE = 0xdb;

/**
 * Whether stores that open now audit the structures on them. The project's tests set this, and nothing else does.
 * It is no environment variable, as some runtimes need a permission to read one.
 */
export function isAuditing(): boolean {
  return (globalThis as Record<symbol, unknown>)[Symbol.for('aulid.audit')] === true;
}

/** Spoils evicted frames, so that a test fails where code uses a page after its release. */
export class Poison {
  readonly #originals = new Map<Frame, { number: number; bytes: Uint8Array }>();
  readonly #unusedCopies: Uint8Array[] = [];

  apply(frame: Frame): void {
    const bytes = this.#unusedCopies.pop() ?? new Uint8Array(frame.bytes.length);
    bytes.set(frame.bytes);
    this.#originals.set(frame, { number: frame.number, bytes });
    frame.bytes.fill(POISON_BYTE);
    frame.vacate();
  }

  /** Restores the frame if it held page `number` and has not been reused. */
  undo(frame: Frame, number: number): void {
    const original = this.#originals.get(frame);
    if (original?.number !== number) return;
    frame.bytes.set(original.bytes);
    frame.number = number;
    this.forget(frame);
  }

  /** Call this when the frame is reused. */
  forget(frame: Frame): void {
    const original = this.#originals.get(frame);
    if (original === undefined) return;
    this.#originals.delete(frame);
    this.#unusedCopies.push(original.bytes);
  }
}
