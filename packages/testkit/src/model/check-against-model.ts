import { strictEqual } from 'node:assert';
import { memoryBackend } from '@aulid/backends';
import { checkOptions, checkValue, FUNCTION, integerFrom, oneOf, type Backend } from '@aulid/pager';
import { requireSynchronous } from '../synchronous.ts';
import fc from 'fast-check';
import { Pairing } from './pairing.ts';
import { expectGet, expectNeighbours, expectRange, expectScanWhileWriting } from './reads.ts';
import { MODEL_OPERATIONS, sequences, type ModelOperation, type Step } from './steps.ts';
import type { Opened, Subject } from './subject.ts';
import { applyWrite, bulkLoad } from './writes.ts';

export interface ModelCheckOptions {
  /** Opens the structure on `backend`: a new one for each run, and the same one to reopen. */
  open(backend: Backend): Opened;
  /** What to try. The default is everything. */
  operations?: readonly ModelOperation[] | undefined;
  /** Fixes the sequences. The default is 0. */
  seed?: number | undefined;
  /** The number of sequences. The default is 20. */
  runs?: number | undefined;
  /** The most keys that one step writes. The default is 1,000. */
  maxBatch?: number | undefined;
}

export interface ModelReport {
  steps: number;
  /** The subject's structure modifications over all runs, which show what the runs reached. */
  modifications: Record<string, number>;
}

const AN_OPERATION = oneOf(...MODEL_OPERATIONS);

const RULES = {
  open: FUNCTION,
  operations: {
    accepts: (value: unknown) =>
      Array.isArray(value) && value.length > 0 && value.every(AN_OPERATION.accepts),
    expected: `an array that is not empty, with each item ${AN_OPERATION.expected}`,
  },
  seed: integerFrom(0),
  runs: integerFrom(1),
  maxBatch: integerFrom(1),
};

/** At the end of a run, about this many keys are looked up. */
const FINAL_LOOKUPS = 200;

/**
 * Runs seeded sequences of operations on a structure and on a sorted array. If they ever differ, throws an
 * error that gives the seed and the shortest failing sequence that could be found.
 */
export function checkAgainstModel(options: ModelCheckOptions): ModelReport {
  checkOptions('checkAgainstModel', options, RULES);
  checkValue('open', options.open, FUNCTION);
  const { operations = MODEL_OPERATIONS, seed = 0, runs = 20, maxBatch = 1000 } = options;
  const report: ModelReport = { steps: 0, modifications: {} };
  const property = fc.property(sequences(operations, maxBatch), (steps) => run(options, steps, report));
  fc.assert(property, { seed, numRuns: runs, unbiased: true, includeErrorInReport: true });
  return report;
}

function run(
  { open, operations = MODEL_OPERATIONS }: ModelCheckOptions,
  steps: readonly Step[],
  report: ModelReport,
): void {
  const backend = memoryBackend();
  const pairing = new Pairing(requireSynchronous('open', open(backend)));
  const { model } = pairing;
  for (const step of steps) {
    if (step.do === 'reopen') {
      requireSynchronous('close', pairing.file.close());
      pairing.use(requireSynchronous('open', open(backend)));
    } else if (step.do === 'compact') {
      checkAndCount(pairing, report); // Compaction would hide damage, and resets the counts.
      requireSynchronous('compact', (pairing.file as Subject).compact());
    } else {
      apply(pairing, step);
    }
    strictEqual(pairing.subject.size, model.pairs.length);
    report.steps++;
  }

  const least = model.pairs.at(0)?.key ?? pairing.resolve({ raw: 0n });
  pairing.expectPairs(
    pairing.subject.range({ gte: pairing.key(least), limit: model.pairs.length + 1 }),
    model.pairs,
  );
  const stride = Math.ceil(model.pairs.length / FINAL_LOOKUPS);
  for (let index = 0; operations.includes('get') && index < model.pairs.length; index += stride) {
    expectGet(pairing, model.pairs[index].key);
  }
  checkAndCount(pairing, report);
  requireSynchronous('close', pairing.file.close());
}

function apply(pairing: Pairing, step: Exclude<Step, { do: 'reopen' | 'compact' }>): void {
  switch (step.do) {
    case 'bulkLoad':
      return bulkLoad(pairing, step.batches, step.percentFull / 100);
    case 'get':
      return expectGet(pairing, pairing.resolve(step.key));
    case 'neighbours':
      return expectNeighbours(pairing, pairing.resolve(step.key));
    case 'scan': {
      const gte = pairing.resolve(step.key);
      const found = pairing.subject.range({ gte: pairing.key(gte), limit: step.limit });
      return pairing.expectPairs(found, pairing.model.within({ gte }).slice(0, step.limit));
    }
    case 'range':
      return expectRange(pairing, step.scan, step.limit, step.batchSize);
    case 'scanWhileWriting':
      return expectScanWhileWriting(pairing, step.scan, step.stride, step.writes);
    default:
      return applyWrite(pairing, step);
  }
}

function checkAndCount({ subject, file }: Pairing, { modifications }: ModelReport): void {
  requireSynchronous('check', file.check?.());
  for (const [name, count] of Object.entries(subject.stats?.().modifications ?? {})) {
    modifications[name] = (modifications[name] ?? 0) + count;
  }
}
