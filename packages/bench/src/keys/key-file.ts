import { readFileSync, writeFileSync } from 'node:fs';

const COUNT_BYTES = 8;

/**
 * Reads a key file of the SOSD and GRE benchmarks: a little-endian uint64 count, then that many keys, of 4
 * bytes if the name ends in `_uint32` and otherwise of 8. Returns them sorted, duplicates included.
 */
export function readKeyFile(path: string): BigUint64Array {
  const file = readFileSync(path);
  const keyBytes = path.endsWith('_uint32') ? 4 : 8;
  const count = (file.length - COUNT_BYTES) / keyBytes;
  if (count < 0 || !Number.isInteger(count) || file.readBigUInt64LE() !== BigInt(count)) {
    throw new Error(
      `${path} is not a SOSD key file: it must hold a count, then that many ${keyBytes}-byte keys.`,
    );
  }
  const keys = new BigUint64Array(count);
  if (keyBytes === 8) file.copy(new Uint8Array(keys.buffer), 0, COUNT_BYTES);
  else for (let at = 0; at < count; at++) keys[at] = BigInt(file.readUInt32LE(COUNT_BYTES + 4 * at));
  return keys.sort();
}

/** Writes 8-byte keys in the format that `readKeyFile` reads. */
export function writeKeyFile(path: string, keys: BigUint64Array): void {
  writeFileSync(path, BigUint64Array.of(BigInt(keys.length)));
  writeFileSync(path, keys, { flag: 'a' });
}

/** A copy of sorted `keys` that holds each key once. */
export function distinctKeys(keys: BigUint64Array): BigUint64Array {
  const distinct = new BigUint64Array(keys.length);
  let count = 0;
  for (let at = 0; at < keys.length; at++) {
    if (at === 0 || keys[at] !== keys[at - 1]) distinct[count++] = keys[at];
  }
  return distinct.subarray(0, count);
}
