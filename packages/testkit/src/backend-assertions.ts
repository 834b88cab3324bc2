import assert from 'node:assert/strict';
import { Random, readRange, withFile } from '@aulid/backends';
import { SECTOR_BYTES, type Backend, type Pager } from '@aulid/pager';

/** Throws if a new, empty backend breaks it. */
export type Duty = (backend: Backend) => void;

export const sectors = (count: number, seed: number): Uint8Array =>
  new Random(seed).bytes(count * SECTOR_BYTES);

export function assertBytes(actual: Uint8Array | undefined, expected: Uint8Array): void {
  assert.equal(actual?.length, expected.length, `found ${actual?.length} bytes, not ${expected.length}`);
  const offset = actual.findIndex((byte, index) => byte !== expected[index]);
  assert.equal(offset, -1, `byte ${offset} is wrong`);
}

export function assertHolds(pager: Pager, ...parts: Uint8Array[]): void {
  assertBytes(readRange(pager, 0, pager.length()), Buffer.concat(parts));
}

/** A duty that one new data file is enough to check. */
export function onFile(check: (pager: Pager, backend: Backend) => void): Duty {
  return (backend) => withFile(backend, 'data', 'create', (pager) => check(pager, backend));
}
