import { readFileSync, readlinkSync, statfsSync, statSync } from 'node:fs';
import { hostname, uptime } from 'node:os';
import { DENIED, isSystemError, unless } from '../support/system-error.ts';
import { beaconAnswers } from './beacon.ts';
import { HAS_SHORT_ADDRESSES } from './kernel-lock.ts';

/**
 * A writer on Linux, as the lock file describes it to those whom its kernel lock does not reach. A text is empty
 * where the writer could not find it out, and a writer that knows only file version 1 gives no optional member but `beacon`.
 */
export interface Holder {
  host: string;
  pid: number;
  boot: string;
  /** Whether `boot` is the kernel's own. Some containers are given one that is made up. */
  bootIsReal?: boolean;
  /** How far the kernel lock reaches. */
  networkNamespace: string;
  pidNamespace: string;
  /** Whether the lock file lay on a file system that only one running kernel can have mounted. */
  isLocal?: boolean;
  /** The lock file's inode number. A copy of the file has another. */
  inode?: string;
  beacon?: string | undefined;
  /** Set if it stands for all the shared handles of the file: see turns/shared-mark.ts. */
  isShared?: boolean;
}

const BOOT_ID = '/proc/sys/kernel/random/boot_id';

/** The kernel gives the namespace of processes outside any container this fixed number. */
const HOST_PID_NAMESPACE = 'pid:[4026531836]';

const PROC_FILE_SYSTEM = 0x9fa0;
const LOCAL_FILE_SYSTEMS = Object.values({
  bcachefs: 0xca451a4e,
  btrfs: 0x9123683e,
  ecryptfs: 0xf15f,
  exfat: 0x2011bab0,
  ext: 0xef53,
  f2fs: 0xf2f52010,
  fat: 0x4d44,
  overlay: 0x794c7630,
  tmpfs: 0x01021994,
  ubifs: 0x24051905,
  xfs: 0x58465342,
  zfs: 0x2fc12fc1,
});

const ifKnown = <T>(find: () => T): T | undefined =>
  unless(['ENOENT', 'EACCES', 'EPERM', 'ESRCH', 'ENOSYS', ...DENIED], find);

const fileSystemOf = (path: string): number => (ifKnown(() => statfsSync(path).type) ?? 0) >>> 0;

function networkNamespaceOf(pid: number | 'self'): string {
  return ifKnown(() => readlinkSync(`/proc/${pid}/ns/net`)) ?? '';
}

export function thisProcess(lockPath: string, inode: bigint): Holder {
  const network = networkNamespaceOf('self');
  return {
    host: ifKnown(hostname) ?? '',
    pid: process.pid,
    boot: ifKnown(() => readFileSync(BOOT_ID, 'utf8').trim()) ?? '',
    bootIsReal: fileSystemOf(BOOT_ID) === PROC_FILE_SYSTEM,
    networkNamespace: network && HAS_SHORT_ADDRESSES ? `${network} short` : network,
    pidNamespace: ifKnown(() => readlinkSync('/proc/self/ns/pid')) ?? '',
    isLocal: LOCAL_FILE_SYSTEMS.includes(fileSystemOf(lockPath)),
    inode: String(inode),
  };
}

/** Whether others can judge a holder by its boot and its pid. If not, it needs a beacon. */
export function isOnHost(holder: Holder): boolean {
  return holder.pidNamespace === HOST_PID_NAMESPACE && hasRealBoot(holder);
}

function hasRealBoot(holder: Holder): boolean {
  return holder.boot !== '' && (holder.bootIsReal ?? holder.pidNamespace === HOST_PID_NAMESPACE);
}

/**
 * Whether `holder` has certainly ended, as seen by `self`, which holds the kernel lock on the file at `lockPath`.
 * Each test needs positive evidence. If there is none, assume that the holder is running.
 */
export function hasEnded(holder: Holder, self: Holder, lockPath: string): boolean {
  const agree = (fact: 'host' | 'boot' | 'networkNamespace' | 'pidNamespace'): boolean =>
    self[fact] !== '' && holder[fact] === self[fact];
  const isLocal = self.isLocal === true && holder.isLocal !== false;
  const isOtherBoot = hasRealBoot(holder) && hasRealBoot(self) && !agree('boot');

  if (!isLocal && !agree('boot')) {
    // Another machine may share the directory, even one of the same name.
    const bootedAt = Date.now() - 1000 * (ifKnown(uptime) ?? Infinity);
    return isOtherBoot && agree('host') && statSync(lockPath).mtimeMs < bootedAt;
  }

  // From here on, a holder that is running runs on this kernel.
  if (agree('networkNamespace')) return true;
  if (isLocal && holder.inode !== undefined && holder.inode !== self.inode) return true;
  const answers = holder.beacon === undefined ? undefined : beaconAnswers(lockPath, holder.beacon);
  if (answers !== undefined) return !answers;
  if (!agree('pidNamespace')) return isOtherBoot;
  if (!processExists(holder.pid)) return true;
  // After a restart the pid can be another process's, though hardly one in the holder's network namespace.
  return (
    isOtherBoot && (holder.bootIsReal === true || networkNamespaceOf(holder.pid) !== holder.networkNamespace)
  );
}

function processExists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return !isSystemError(error, 'ESRCH');
  }
}
