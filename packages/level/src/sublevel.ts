import { AbstractSublevel } from 'abstract-level';
import { ChainedBatch, type BatchWriter } from './chained-batch.ts';
import { keepingText, type Encoder, type Encoding } from './encodings.ts';

/** abstract-level's types leave out the arguments of this constructor, and the methods that start with `_`. */
const Base = AbstractSublevel as unknown as new (...args: unknown[]) => BatchWriter & Encoder;

/** A sublevel encodes and batches for itself, so it needs the same overrides as its database. */
export class Sublevel extends Base {
  override keyEncoding(encoding?: unknown): Encoding {
    return keepingText(super.keyEncoding(encoding));
  }

  override valueEncoding(encoding?: unknown): Encoding {
    return keepingText(super.valueEncoding(encoding));
  }

  _chainedBatch(): object {
    return new ChainedBatch(this);
  }

  _sublevel(name: string | string[], options: object): object {
    return new Sublevel(this, name, options);
  }
}
