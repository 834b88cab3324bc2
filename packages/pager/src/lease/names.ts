import type { CommitId, CommitRecord } from '../format/commit-record.ts';
import { randomId } from '../format/file-header.ts';
import type { Shelf } from '../io/pager.ts';

// What lies on a shelf says all about itself in its name, so that one listing shows the whole state.

/** A lease that has not been renewed for this long has lapsed. */
export const LEASE_MILLISECONDS = 10_000;

/** Stands for "and every later commit". */
export const LATEST = Number.MAX_SAFE_INTEGER;

/** An empty file. It says that a reader needs one of the commits from `low` to `high`. */
export interface LeaseEntry {
  readonly name: string;
  readonly fileId: bigint;
  readonly low: number;
  readonly high: number;
  readonly expiresAt: number;
}

/** The saved pages for readers of one generation of the log, from the commit `from` up to but not including `to`. */
export interface SavedEntry {
  readonly name: string;
  readonly fileId: bigint;
  readonly from: CommitId;
  readonly to: CommitId;
}

const nameOf = (kind: string, ...fields: (number | bigint)[]): string =>
  [kind, ...fields.map((field) => field.toString(16))].join('-');

export function leaseName(
  { fileId, low, high, expiresAt }: Omit<LeaseEntry, 'name'>,
  readerId: bigint,
): string {
  return nameOf('lease', fileId, low, high, expiresAt, readerId);
}

/** A file that stands for a lease on this commit, for as long as `Shelf.isHeld` says. */
export function holdName({ fileId, commit }: CommitRecord): string {
  return nameOf('held', fileId, commit, commit, 0, randomId());
}

export function savedEntry(fileId: bigint, from: CommitId, to: CommitId): SavedEntry {
  return { name: nameOf('saved', fileId, from.commit, from.salt, to.commit, to.salt), fileId, from, to };
}

export function isNeededBy(saved: SavedEntry, lease: LeaseEntry): boolean {
  return lease.fileId === saved.fileId && lease.low < saved.to.commit && lease.high >= saved.from.commit;
}

/** One listing of a shelf. Names of any other form are left alone. */
export class Listing {
  readonly leases: LeaseEntry[] = [];
  readonly saved: SavedEntry[] = [];
  readonly lapsed: string[] = [];

  constructor(shelf: Shelf) {
    const now = Date.now();
    for (const name of shelf.list()) {
      if (!/^(lease|held|saved)(-[\da-f]{1,16}){5}$/.test(name)) continue;
      const [kind, ...digits] = name.split('-');
      const [fileId, ...fields] = digits.map((field) => BigInt(`0x${field}`));
      const [first, second, third] = fields.map(Number);
      if (kind === 'saved') {
        this.saved.push(
          savedEntry(fileId, { commit: first, salt: fields[1] }, { commit: third, salt: fields[3] }),
        );
      } else if (kind === 'held') {
        if (shelf.isHeld?.(name))
          this.leases.push({ name, fileId, low: first, high: second, expiresAt: Infinity });
      } else if (now < third && third < now + 2 * LEASE_MILLISECONDS) {
        // A lease from the far future was taken before the clock was set back.
        this.leases.push({ name, fileId, low: first, high: second, expiresAt: third });
      } else {
        this.lapsed.push(name);
      }
    }
  }

  isNeeded(saved: SavedEntry): boolean {
    return this.leases.some((lease) => isNeededBy(saved, lease));
  }

  /** The names of the lapsed leases, and of the saved pages that no lease needs and `mayGo` accepts. */
  garbage(mayGo: (saved: SavedEntry) => boolean): string[] {
    const unneeded = this.saved.filter((saved) => !this.isNeeded(saved) && mayGo(saved));
    return [...this.lapsed, ...unneeded.map(({ name }) => name)];
  }
}
