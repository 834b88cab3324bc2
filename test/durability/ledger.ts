import assert from 'node:assert/strict';
import { open, openDatabase } from 'aulid';

// An endless workload whose state follows from its commit count, which it keeps under key 0. In version 2 it also
// keeps each serial number in a second index, and a third index that it replaces now and then.

const BATCH = 6;
const COMMITS_PER_ERA = 25;

const keyOf = (serial) => BigInt.asUintN(64, BigInt(serial) * 0x9e3779b97f4a7c15n);
const nameOf = (serial) => `entry ${String(serial).padStart(9, '0')}`;
const eraOf = (count) => `era ${Math.floor(count / COMMITS_PER_ERA)}`;
const oldest = (count) => Math.max(0, count - 100) * (BATCH - 1) + 1;

export function openLedger(path, { fileVersion, ...options }) {
  return (fileVersion === 2 ? openDatabase : open)(path, options);
}

/** Adds a batch of pairs and deletes the oldest, less one. */
export function commitNext(file) {
  return file.transaction(() => {
    const index = file.index?.('main') ?? file;
    const byName = file.index?.('by name', { keys: 'string' });
    const count = Number(index.get(0n) ?? 0n) + 1;
    for (let serial = (count - 1) * BATCH + 1; serial <= count * BATCH; serial++) {
      index.put(keyOf(serial), serial);
      byName?.put(nameOf(serial), keyOf(serial));
    }
    for (let serial = oldest(count - 1); serial < oldest(count); serial++) {
      index.delete(keyOf(serial));
      byName?.delete(nameOf(serial));
    }
    index.put(0n, count);
    if (eraOf(count) !== eraOf(count - 1)) file.drop?.(eraOf(count - 1));
    file.index?.(eraOf(count), { keys: ['string', 'int64'] }).put(['commit', count], count);
    return count;
  });
}

/** Asserts that the file holds what some number of commits leave, and returns that number. */
export function verifyLedger(file) {
  const [[, lastCommit] = [0n, 0n], ...pairs] = (file.index?.('main') ?? file).range();
  const count = Number(lastCommit);
  const [first, last] = [oldest(count), count * BATCH];
  assert.equal(pairs.length, last - first + 1);
  assert.ok(pairs.every(([key, serial]) => serial >= first && serial <= last && key === keyOf(serial)));
  if (file.index === undefined) return count;

  assert.deepEqual(file.names(), ['by name', eraOf(count), 'main']);
  assert.deepEqual(file.index(eraOf(count)).last(), [['commit', lastCommit], lastCommit]);
  const named = [...file.index('by name')];
  assert.equal(named.length, pairs.length);
  assert.ok(named.every(([name, key], at) => name === nameOf(first + at) && key === keyOf(first + at)));
  return count;
}
