import { readFileSync, readlinkSync, statfsSync } from 'node:fs';
import { hostname } from 'node:os';
import { reapBeacon } from './beacon.ts';
import { isSystemError, unless } from '../support/system-error.ts';

/** A writer on Linux, as the lock file describes it to those whom its kernel lock does not reach. */
export interface Holder {
  host: string;
  pid: number;
  /** These three are empty where /proc is not mounted. */
  boot: string;
  networkNamespace: string;
  pidNamespace: string;
  beacon?: string | undefined;
}

/** The kernel gives the namespace of processes outside any container this fixed number. */
const HOST_PID_NAMESPACE = 'pid:[4026531836]';

/** The `statfs` types of file systems that only one running kernel can have mounted. */
const LOCAL_FILE_SYSTEMS = Object.values({
  btrfs: 0x9123683e,
  ext: 0xef53,
  f2fs: 0xf2f52010,
  overlay: 0x794c7630,
  tmpfs: 0x01021994,
  xfs: 0x58465342,
  zfs: 0x2fc12fc1,
});

export function thisProcess(): Holder {
  const fromProc = (read: () => string): string => unless(['ENOENT', 'EACCES'], read)?.trim() ?? '';
  return {
    host: hostname(),
    pid: process.pid,
    boot: fromProc(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8')),
    networkNamespace: fromProc(() => readlinkSync('/proc/self/ns/net')),
    pidNamespace: fromProc(() => readlinkSync('/proc/self/ns/pid')),
  };
}

export function isInContainer(holder: Holder): boolean {
  return holder.pidNamespace !== '' && holder.pidNamespace !== HOST_PID_NAMESPACE;
}

function processExists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return !isSystemError(error, 'ESRCH');
  }
}

/**
 * Whether `holder` has certainly ended, as seen by `self`, which holds the kernel lock on the lock file in
 * `directory`. Doubt counts as life.
 */
export function hasEnded(holder: Holder, self: Holder, directory: string): boolean {
  if (holder.boot !== self.boot) {
    // Either the machine has restarted, or another machine shares the directory.
    return holder.host === self.host || LOCAL_FILE_SYSTEMS.includes(statfsSync(directory).type);
  }
  if (holder.beacon !== undefined) return reapBeacon(directory, holder.beacon);
  if (holder.networkNamespace === self.networkNamespace) return true;
  return holder.pidNamespace === self.pidNamespace && !processExists(holder.pid);
}
