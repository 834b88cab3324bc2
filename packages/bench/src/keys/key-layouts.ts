import { probit } from 'simple-statistics';
import type { Random } from '../random.ts';

/** `count` keys that lie at random in a stretch of the key space. All shares add up to at most 1. */
interface Run {
  count: number;
  share: number;
}

/** Divides `count` keys into runs of at most `MAX_RUN_KEYS`, in key order. */
type Layout = (count: number, random: Random) => Iterable<Run>;

export const MAX_RUN_KEYS = 2 ** 16;

/** A steady stream, whose rate swings by a fifth over eight slow cycles. */
function* uniform(count: number): Iterable<Run> {
  for (let done = 0; done < count; done += 1024) {
    const size = Math.min(1024, count - done);
    const swing = 1 + 0.2 * Math.sin((16 * Math.PI * done) / count);
    yield { count: size, share: (size / count) * (swing / 1.2) };
  }
}

/** A lognormal distribution with σ = 2, cut off at six standard deviations. */
function* lognormal(count: number): Iterable<Run> {
  const quantile = (rank: number): number => Math.exp(2 * (Math.min(probit(rank / (count + 1)), 6) - 6));
  let start = 0;
  for (let done = 0; done < count; done += 64) {
    const size = Math.min(64, count - done);
    const end = quantile(done + size);
    yield { count: size, share: end - start };
    start = end;
  }
}

/** Uniform from afar. Up close, clusters of 16 to 65,536 keys at up to 10,000 times the mean density. */
function* clustered(count: number, random: Random): Iterable<Run> {
  for (let done = 0; done < count;) {
    const size = Math.min(Math.floor(16 * (MAX_RUN_KEYS / 16) ** random()), count - done);
    const used = 10_000 ** -random();
    yield { count: 1, share: (size / count) * (1 - used) };
    yield { count: size - 1, share: (size / count) * used };
    done += size;
  }
}

/** A multiplicative cascade: each stretch gives its two parts unrelated shares of its keys and its width. */
function* fractal(count: number, random: Random): Iterable<Run> {
  const pending: Run[] = [{ count, share: 1 }];
  for (let run = pending.pop(); run !== undefined; run = pending.pop()) {
    if (run.count <= 64) {
      yield run;
    } else {
      const left = { count: Math.round(run.count * (0.25 + random() / 2)), share: run.share * random() };
      pending.push({ count: run.count - left.count, share: run.share - left.share }, left);
    }
  }
}

/** From the easiest for a linear model to the hardest. */
export const LAYOUTS = { uniform, lognormal, clustered, fractal } satisfies Record<string, Layout>;
