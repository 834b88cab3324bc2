import type { Superblock } from '../format/commit-record.ts';

/** A page as it was: its bytes, `'committed'` if the journal still has them, or `'free'` if they do not matter. */
export type BeforeImage = { readonly kind: number; readonly bytes: Uint8Array } | 'committed' | 'free';

/** What it takes to undo the changes made since some point within a transaction. */
export class Savepoint {
  readonly superblock: Superblock;
  readonly parent: Savepoint | undefined;
  readonly images = new Map<number, BeforeImage>();
  /** False once there were more images than `maxImages`, and they were given up. */
  complete = true;
  readonly #maxImages: number;

  constructor(superblock: Superblock, parent: Savepoint | undefined, maxImages: number) {
    this.superblock = superblock;
    this.parent = parent;
    this.#maxImages = maxImages;
  }

  /** Whether this page's image must be kept before it changes. */
  needs(number: number): boolean {
    return this.complete && number < this.superblock.pageCount && !this.images.has(number);
  }

  keep(number: number, image: BeforeImage): void {
    this.images.set(number, image);
    if (this.images.size <= this.#maxImages) return;
    this.complete = false;
    this.images.clear();
  }

  /** Hands the images on, for the changes now belong to the enclosing savepoint. */
  mergeIntoParent(): void {
    for (const [number, image] of this.images) {
      if (this.parent?.needs(number)) this.parent.keep(number, image);
    }
  }
}
