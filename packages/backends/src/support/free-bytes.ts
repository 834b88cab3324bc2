import { statfsSync, type StatsFs } from 'node:fs';

/** The `type` that Linux gives every FUSE file system, virtiofs among them. */
const FUSE = 0x65735546;
const USUAL_BLOCK_BYTES = 4096;

/**
 * The room left on the disk of `path`, or `Infinity` if the file system has no size.
 *
 * Blocks are counted in units of `frsize`, which older runtimes do not give. `bsize` is the same nearly everywhere, but
 * virtiofs gives its transfer size of 1 MiB there. Too low a guess is the safe one: it only makes writers careful.
 */
export function freeBytesAt(path: string): number {
  const { type, blocks, bavail, bsize, frsize }: StatsFs & { frsize?: number } = statfsSync(path);
  const blockBytes = frsize || (type === FUSE ? Math.min(bsize, USUAL_BLOCK_BYTES) : bsize);
  return blocks > 0 ? bavail * blockBytes : Infinity;
}
