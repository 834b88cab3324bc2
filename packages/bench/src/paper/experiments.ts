import type { Tuning } from 'aulid';
import { CONTENDERS, type Contender } from './contenders.ts';
import { readPhase, thenLookups, WRITE_WORKLOADS, writeTrial, type Scale, type Trial } from './workloads.ts';

/** Every contender goes through every trial. */
export interface Experiment {
  readonly contenders: readonly Contender[];
  trials(keys: BigUint64Array, scale: Scale): Trial[];
}

const POOL_PAGES = [0, 4, 16, 64, 256, 1024, 4096];
const MEMORY_POOL_PAGES = [0, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024];

/** The switches of `tuning: 'paper'`. An object of switches starts from the default, so each must be named. */
const PAPER = {
  scanForward: true,
  fulfill: false,
  inlineConflicts: false,
  fences: false,
  segmentedRoot: false,
};

/** Figure 16 varies each parameter with the other so small that its condition holds. */
const SMALL = { alpha: 0.0025, beta: 1.07 };
/** So that 100,000 inserts split as many leaves as it takes to make deep nodes. */
const ADJUST_PAGE_SIZE = 512;

function paperWith(name: string, switches: Partial<Tuning>, pageSize?: number): Contender {
  return { name, options: { structure: 'aulid', tuning: { ...PAPER, ...switches }, pageSize } };
}

function named(...names: string[]): Contender[] {
  return CONTENDERS.filter(({ name }) => names.includes(name));
}

function lookupsOnly(keys: BigUint64Array, scale: Scale): Trial[] {
  return [{ loaded: keys, phases: [readPhase('W1', keys, scale)] }];
}

function writesThenLookups(keys: BigUint64Array, scale: Scale): Trial[] {
  return (['W3', 'append'] as const).map((workload) => thenLookups(writeTrial(workload, keys, scale), scale));
}

export const EXPERIMENTS = {
  /** Section 5.2. */
  comparison: {
    contenders: CONTENDERS,
    trials: (keys, scale) => [
      { loaded: keys, phases: [readPhase('W1', keys, scale), readPhase('W2', keys, scale)] },
      ...WRITE_WORKLOADS.map((workload) => writeTrial(workload, keys, scale)),
    ],
  },
  /** Table 3. */
  reading: {
    contenders: [
      paperWith('neither', { scanForward: false }),
      paperWith('fulfill', { scanForward: false, fulfill: true }),
      paperWith('scanForward', {}),
      paperWith('fulfill+scanForward', { fulfill: true }),
    ],
    trials: lookupsOnly,
  },
  /** Tables 2 and 4 to 6: packed arrays and two-layer nodes. */
  nodes: {
    contenders: named('aulid-paper', 'lipp-btree'),
    trials: (keys, scale) => [...lookupsOnly(keys, scale), ...writesThenLookups(keys, scale)],
  },
  /** Figure 16. */
  adjust: {
    contenders: [
      paperWith('alpha=1+beta=16', { alpha: 1, beta: 16 }, ADJUST_PAGE_SIZE),
      paperWith('alpha=0.05+beta=1.2', { alpha: 0.05, beta: 1.2 }, ADJUST_PAGE_SIZE),
      ...[0.0025, 0.05, 0.2, 0.5].map((alpha) =>
        paperWith(`alpha=${alpha}`, { ...SMALL, alpha }, ADJUST_PAGE_SIZE),
      ),
      ...[1.2, 1.5, 2].map((beta) => paperWith(`beta=${beta}`, { ...SMALL, beta }, ADJUST_PAGE_SIZE)),
    ],
    trials: writesThenLookups,
  },
  /** Each of our additions alone, between none and all. */
  additions: {
    contenders: [
      ...named('aulid-paper'),
      ...(['inlineConflicts', 'fences', 'segmentedRoot'] as const).map((name) =>
        paperWith(name, { [name]: true }),
      ),
      ...named('aulid'),
    ],
    trials: lookupsOnly,
  },
  pool: {
    contenders: CONTENDERS,
    trials: (keys, scale) => [
      { loaded: keys, phases: POOL_PAGES.map((pages) => readPhase('W1', keys, scale, pages)) },
    ],
  },
  /** Reads against all memory. Those that can be are in version 2, as one-read must be, so that their leaves are alike. */
  memory: {
    contenders: named('aulid', 'aulid-one-read', 'aulid-paper', 'btree', 'pgm').map((contender) =>
      'options' in contender
        ? { ...contender, options: { ...contender.options, fileVersion: 2 } }
        : contender,
    ),
    trials: (keys, scale) => [
      { loaded: keys, phases: MEMORY_POOL_PAGES.map((pages) => readPhase('W1', keys, scale, pages)) },
    ],
  },
} satisfies Record<string, Experiment>;

export type ExperimentName = keyof typeof EXPERIMENTS;
export const EXPERIMENT_NAMES = Object.keys(EXPERIMENTS) as ExperimentName[];
export const INDEX_NAMES = [
  ...new Set(Object.values(EXPERIMENTS).flatMap(({ contenders }) => contenders.map(({ name }) => name))),
];
