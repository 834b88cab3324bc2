import { strictEqual } from 'node:assert';
import { requireSynchronous } from '../synchronous.ts';
import type { Pairing } from './pairing.ts';
import type { Ordinal } from './key-samples.ts';
import { rawKeysOf, type Batch } from './samples.ts';
import type { ModelPair } from './sorted-model.ts';
import type { Write } from './steps.ts';

const ROLL_BACK = new Error('This transaction is meant to roll back.');

export function applyWrite(pairing: Pairing, write: Write): void {
  const { subject, model } = pairing;
  switch (write.do) {
    case 'put':
      return put(pairing, pairing.resolve(write.key));
    case 'putMany':
      return together(pairing, () =>
        rawKeysOf(write.batch).forEach((raw) => put(pairing, pairing.resolve({ raw }))),
      );
    case 'delete': {
      const key = pairing.resolve(write.key);
      return strictEqual(subject.delete(pairing.key(key)), model.deleteWithin({ gte: key, lte: key }) > 0);
    }
    case 'deletePair':
      return model.pairs
        .slice(pairing.indexAt(write.at))
        .slice(0, 1)
        .forEach((pair) => deletePair(pairing, pair));
    case 'deleteMany': {
      const pairs = model.pairs
        .slice(pairing.indexAt(write.at))
        .filter((_, index) => index % write.stride === 0);
      return together(pairing, () =>
        pairs.slice(0, write.count).forEach((pair) => deletePair(pairing, pair)),
      );
    }
    case 'deleteRange': {
      const bounds = pairing.resolveAll(write.bounds);
      const clearable =
        Object.keys(bounds).length === 0 && pairing.format.fileVersion !== 1
          ? pairing.having('clear')
          : undefined;
      if (clearable !== undefined && model.deleteWithin(bounds) > 0) return clearable.clear();
      return strictEqual(subject.deleteRange(pairing.bounds(bounds)), model.deleteWithin(bounds));
    }
    case 'transaction':
      return transaction(pairing, write.writes, write.rollBack);
  }
}

export function bulkLoad(pairing: Pairing, batches: readonly Batch[], fill: number): void {
  const { subject, model, format } = pairing;
  for (const raw of batches.flatMap(rawKeysOf)) model.put(pairing.newPair(pairing.resolve({ raw })));
  const column = (field: 'key' | 'value'): BigUint64Array =>
    BigUint64Array.from(model.pairs, (pair) => pair[field] as bigint);
  const asColumns = format.keys === 'uint64' && format.values === 'uint64';
  const result = subject.bulkLoad(
    asColumns
      ? { keys: column('key'), values: column('value') }
      : model.pairs.map((pair) => pairing.pair(pair)),
    { fill },
  );
  requireSynchronous('bulkLoad', result);
}

export function deletePair(pairing: Pairing, pair: ModelPair): void {
  const key = pairing.key(pair.key);
  strictEqual(pairing.subject.delete(key, pair.value), true);
  pairing.model.deletePair(pair);
}

function put(pairing: Pairing, key: Ordinal): void {
  const pair = pairing.newPair(key);
  requireSynchronous('put', pairing.subject.put(pairing.key(key), pair.value));
  pairing.model.put(pair);
}

function together({ subject }: Pairing, writes: () => void): void {
  if (subject.transaction === undefined) writes();
  else requireSynchronous('transaction', subject.transaction(writes));
}

function transaction(pairing: Pairing, writes: readonly Write[], rollBack: boolean): void {
  const before = pairing.model.pairs.slice();
  let isRolledBack = false;
  try {
    pairing.subject.transaction(() => {
      for (const write of writes) applyWrite(pairing, write);
      if (rollBack) throw ROLL_BACK;
    });
  } catch (error) {
    if (error !== ROLL_BACK) throw error;
    isRolledBack = true;
  }
  strictEqual(isRolledBack, rollBack, 'transaction must throw what its callback throws');
  if (rollBack) pairing.model.pairs = before;
}
