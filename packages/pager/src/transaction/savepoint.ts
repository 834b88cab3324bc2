import type { Superblock } from '../format/commit-record.ts';
import { AulidError } from '../support/errors.ts';

/** Changed pages are kept track of in a `Map`, which holds 2^24 entries. The rest is room to end the operation. */
export const MAX_CHANGED_PAGES = 2 ** 24 - 64;

export function tooManyChanges(): AulidError {
  return new AulidError(
    'LIMIT_EXCEEDED',
    `A transaction can rewrite at most ${MAX_CHANGED_PAGES} pages. Split it into several, or use backup in place of compact.`,
  );
}

/**
 * A page as it was: its bytes, `'rebuild'` if it was the committed page plus its deltas up to the savepoint, or
 * `'free'` if it does not matter.
 */
export type BeforeImage = { readonly kind: number; readonly bytes: Uint8Array } | 'rebuild' | 'free';

/** What it takes to undo the changes made since some point within a transaction. */
export class Savepoint {
  readonly superblock: Superblock;
  /** Divides the pending deltas from before the savepoint from the later ones. */
  readonly deltaMark: number;
  readonly parent: Savepoint | undefined;
  readonly images = new Map<number, BeforeImage>();
  /** False once there were more images than `maxImages`, and they were given up. */
  complete = true;
  readonly #maxImages: number;

  constructor(superblock: Superblock, deltaMark: number, parent: Savepoint | undefined, maxImages: number) {
    this.superblock = superblock;
    this.deltaMark = deltaMark;
    this.parent = parent;
    this.#maxImages = maxImages;
  }

  /** Whether this page's image must be kept before it changes. */
  needs(number: number): boolean {
    return this.complete && number < this.superblock.pageCount && !this.images.has(number);
  }

  keep(number: number, image: BeforeImage): void {
    if (this.images.size >= MAX_CHANGED_PAGES) throw tooManyChanges();
    this.images.set(number, image);
    if (this.images.size <= this.#maxImages) return;
    this.complete = false;
    this.images.clear();
  }

  /** Ends this savepoint. The enclosing one gets the images that it needs, and the others go to `copies`. */
  mergeIntoParent(copies: Copies): void {
    for (const [number, image] of this.images) {
      if (this.parent?.needs(number)) this.parent.keep(number, image);
      else if (typeof image === 'object') copies.giveBack(image.bytes);
    }
  }
}

/**
 * Copies of one size, in memory that is reused. Each call of `transactionAsync` is a savepoint, and a new buffer for each
 * would set off full garbage collections, which stall the event loop.
 */
export class Copies {
  maxUnused = 8;
  readonly #unused: Uint8Array[] = [];

  of(bytes: Uint8Array): Uint8Array {
    const copy = this.#unused.pop() ?? new Uint8Array(bytes.length);
    copy.set(bytes);
    return copy;
  }

  giveBack(copy: Uint8Array): void {
    if (this.#unused.length < this.maxUnused) this.#unused.push(copy);
  }
}
