import { isDeepStrictEqual } from 'node:util';
import { CRASHES, Random, readFile, type Crash, type SimulatedDisk } from '@aulid/backends';
import { SECTOR_BYTES, type FileRole } from '@aulid/pager';

export const FILE_NAMES: Readonly<Record<FileRole, string>> = { data: 'the data file', log: 'the log' };
const FILES = ['data', 'log'] as const;

type Contents = (Uint8Array | undefined)[];

/** What a crash has left. */
export interface Restart {
  readonly crash: Crash;
  readonly disk: SimulatedDisk;
  /** It has fixed what survived, and may go on to fix what follows. */
  readonly random: Random;
  /** Says in words what happened, and what was lost. */
  describe(): string;
}

const contentsOf = ({ files }: SimulatedDisk): Contents => FILES.map((file) => readFile(files, file));

/** Crashes a copy of `disk`, which must stay as it is for as long as `describe` may be called. */
export function restart(disk: SimulatedDisk, crash: Crash, random: Random): Restart & { contents: Contents } {
  const copy = disk.clone();
  copy.crash(crash, random);
  const contents = contentsOf(copy);
  return {
    crash,
    disk: copy,
    random,
    contents,
    describe: () => describeLoss(crash, contentsOf(disk), contents),
  };
}

/** One restart for each of `crashes` that leaves other bytes than those before it. `'kill'` is first, as it demands the most. */
export function* distinctRestarts(
  disk: SimulatedDisk,
  crashes: readonly Crash[],
  ...seeds: number[]
): Generator<Restart> {
  const seen: Contents[] = [];
  for (const [position, crash] of CRASHES.entries()) {
    if (!crashes.includes(crash)) continue;
    const next = restart(disk, crash, new Random(...seeds, position));
    // No CRC would tell them apart: a record that ends in its own leaves its file's the same, whatever it holds.
    if (seen.some((other) => isDeepStrictEqual(other, next.contents))) continue;
    seen.push(next.contents);
    yield next;
  }
}

const POWER_LOSSES: Readonly<Record<Exclude<Crash, 'kill'>, string>> = {
  'lose-all': 'took all changes that were not synced',
  'lose-data': "took the data file's changes that were not synced",
  'lose-log': "took the log's changes that were not synced",
  'lose-some': 'took some of the changes that were not synced',
  tear: 'tore the writes that were not synced',
  garble: 'garbled the writes that were not synced',
};

function describeLoss(crash: Crash, before: Contents, after: Contents): string {
  if (crash === 'kill')
    return 'Then the process ended. What it had written was kept, and what it had yet to write was lost.';
  const losses = FILES.flatMap((file, at) => {
    const [was, is] = [before[at], after[at]];
    if (was === undefined || is === undefined)
      return was === is ? [] : [`the removal of ${FILE_NAMES[file]}`];
    const count = differingSectors(was, is);
    return count === 0 ? [] : [`${count} sector${count === 1 ? '' : 's'} of ${FILE_NAMES[file]}`];
  });
  return `Then the power failed, and ${POWER_LOSSES[crash]}. What was lost: ${losses.join(' and ') || 'only what had yet to be written'}.`;
}

/** Room that was reserved and never written is no loss. */
function differingSectors(left: Uint8Array, right: Uint8Array): number {
  const length = Math.max(left.length, right.length);
  const [one, other] = [left, right].map((bytes) => Buffer.concat([bytes], length));
  let count = 0;
  for (let at = 0; at < length; at += SECTOR_BYTES) {
    if (!one.subarray(at, at + SECTOR_BYTES).equals(other.subarray(at, at + SECTOR_BYTES))) count++;
  }
  return count;
}
