import type { Pager } from './pager.ts';

// A pager may move fewer bytes than it is asked to. These go on until all have moved.

/** Fills `into`, or as much of it as the file has. Returns the bytes read. */
export function readFully(pager: Pick<Pager, 'read'>, offset: number, into: Uint8Array): number {
  let done = pager.read(offset, into);
  for (let last = done; last > 0 && done < into.length; done += last) {
    last = pager.read(offset + done, into.subarray(done));
  }
  return done;
}

export function writeFully(pager: Pager, offset: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    const written = pager.write(offset + done, done === 0 ? bytes : bytes.subarray(done));
    if (!(written > 0)) throw new Error('the write made no progress');
    done += written;
  }
}
