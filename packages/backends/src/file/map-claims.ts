// A process that touches a mapped page past the end of its file is killed. So whoever maps a data file first *claims*
// that length, by a file on the shelf, and no pager of any process cuts the file shorter than a live claim.
//
// A cut and a new claim can race, so each side shows itself before it looks for the other:
//
// - A cut first takes one byte off the file, then reads the claims, and then sets the length. That sign needs no room on
//   a full disk, and leaves every page of memory with some of the file behind it.
// - A claim is made first, and then the file is measured. If its length is not in whole sectors, a cut may be under way,
//   and the claim is given up.

import { randomUUID } from 'node:crypto';
import { fstatSync, ftruncateSync } from 'node:fs';
import { SECTOR_BYTES } from '@aulid/pager';
import { isSameFile, type FileIdentity } from '../support/file-names.ts';
import { unless } from '../support/system-error.ts';
import type { FileShelf } from './file-shelf.ts';

export interface ClaimedFile {
  readonly descriptor: number;
  readonly identity: FileIdentity;
  readonly shelf: FileShelf;
}

/** This thread's claims need not hold a cut back: nothing can be reading under them just then. */
const claimsHere = new Set<MapClaim>();

export class MapClaim {
  /** So many bytes of the file may be touched. 0 once the claim has been released. */
  length: number;
  readonly identity: FileIdentity;
  readonly #letGo: () => void;

  private constructor(identity: FileIdentity, length: number, letGo: () => void) {
    this.identity = identity;
    this.length = length;
    this.#letGo = letGo;
    claimsHere.add(this);
  }

  /** Claims all of the file. After `'busy'` a later try may succeed. `'refused'` means that a writer might not see a claim. */
  static take({ descriptor, identity, shelf }: ClaimedFile): MapClaim | 'busy' | 'refused' {
    const { size, nlink } = fstatSync(descriptor);
    const name = `mapped-${identity.ino}-${size}-${randomUUID().slice(0, 8)}`;
    // The mark makes the folder, and keeps others from removing it.
    const mark = `new-${name}`;
    if (nlink > 1 || !shelf.mark(mark)) return 'refused';
    let letGo;
    try {
      letGo = shelf.hold(name);
    } finally {
      shelf.remove([mark]);
    }
    if (letGo === undefined) return 'busy';
    const sizeNow = fstatSync(descriptor).size;
    if (sizeNow % SECTOR_BYTES === 0) return new MapClaim(identity, Math.min(size, sizeNow), letGo);
    letGo();
    return 'busy';
  }

  release(): void {
    this.length = 0;
    if (claimsHere.delete(this)) this.#letGo();
  }
}

/** The longest live claim. It also removes those of processes that have ended. */
export function claimedLength({ identity, shelf }: ClaimedFile): number {
  let longest = 0;
  for (const name of shelf.list()) {
    const [, inode, length] = /^mapped-(\d+)-(\d+)-/.exec(name) ?? [];
    if (inode !== undefined && shelf.isHeld(name) && inode === String(identity.ino))
      longest = Math.max(longest, Number(length));
  }
  return longest;
}

/** Sets the length of a data file, but cuts off nothing that another thread or process has mapped. */
export function truncateUnclaimed(file: ClaimedFile, length: number): void {
  const { descriptor, identity } = file;
  const { size } = fstatSync(descriptor);
  if (length >= size) return ftruncateSync(descriptor, length);
  for (const claim of claimsHere)
    if (claim.length > length && isSameFile(claim.identity, identity)) claim.release();
  if (claimedLength(file) >= size) return;
  // A file system that copies on write may lack room even for this, and then the cut is what frees some.
  if (size % SECTOR_BYTES === 0) unless(['ENOSPC', 'EDQUOT'], () => ftruncateSync(descriptor, size - 1));
  ftruncateSync(descriptor, Math.max(length, Math.min(claimedLength(file), size)));
}
