import { randomUUID } from 'node:crypto';
import { fstatSync, readSync, writeSync } from 'node:fs';
import type { Holder } from './holder.ts';

/**
 * One line of the lock file. Appends are atomic, which makes a compare-and-swap of them: a claim counts only
 * if it landed at the offset that its author expected, so of several who saw the same file, one wins.
 */
interface Claim extends Holder {
  offset: number;
  id: string;
}

/** The file's length, and the last claim that counts. */
export function readClaims(descriptor: number): { length: number; current: Claim | undefined } {
  const bytes = Buffer.alloc(fstatSync(descriptor).size);
  // Latin-1 keeps one character to a byte, so that indexes are offsets.
  const text = bytes.toString('latin1', 0, readSync(descriptor, bytes, 0, bytes.length, 0));
  let current: Claim | undefined;
  for (const { 0: line, index } of text.matchAll(/\n.*/g)) {
    try {
      const claim = JSON.parse(line) as Claim;
      if (claim.offset === index) current = claim;
    } catch {
      // Only a power loss garbles a line, so its writer is no longer running.
    }
  }
  return { length: text.length, current };
}

/** Appends a claim to a file that was last seen with `length` bytes. Returns whether it counts. */
export function appendClaim(descriptor: number, length: number, holder: Holder): boolean {
  const claim: Claim = { offset: length, id: randomUUID(), ...holder };
  const line = Buffer.from(`\n${JSON.stringify(claim)}`, 'latin1');
  for (let done = 0; done < line.length;) done += writeSync(descriptor, line, done);
  return readClaims(descriptor).current?.id === claim.id;
}
