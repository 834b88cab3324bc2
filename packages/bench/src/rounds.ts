import { harmonicMean, interquartileRange, median } from 'simple-statistics';

/** The rates of several rounds. */
export interface Summary {
  /** The median, or for the parts of one job, the rate over them all. */
  rate: number;
  /** Half the range between the quartiles, as a share of the median. */
  spread: number;
  rounds: number;
}

export interface RoundOptions<T> {
  /** An entrant whose rounds have taken this long sits out the rest. */
  patienceSeconds?: (entrant: T) => number;
  /** Whether the rounds are equal parts of one job, so that a rare slow one must count in full. */
  areParts?: boolean;
}

/** Runs the entrants one at a time, each round starting with the next, so that drift favours none. */
export async function alternate<T>(
  entrants: readonly T[],
  rounds: number,
  rateOf: (entrant: T) => Promise<number>,
  { patienceSeconds = () => 12, areParts = false }: RoundOptions<T> = {},
): Promise<Summary[]> {
  const records = entrants.map((entrant) => ({ entrant, rates: [] as number[], seconds: 0 }));
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < records.length; turn++) {
      const record = records[(round + turn) % records.length];
      if (record.seconds > patienceSeconds(record.entrant)) continue;
      const start = performance.now();
      record.rates.push(await rateOf(record.entrant));
      record.seconds += (performance.now() - start) / 1000;
    }
  }
  return records.map(({ rates }) => ({
    rate: areParts ? harmonicMean(rates) : median(rates),
    spread: interquartileRange(rates) / 2 / median(rates),
    rounds: rates.length,
  }));
}
