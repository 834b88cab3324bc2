import { deepStrictEqual } from 'node:assert';
import { isDeepStrictEqual } from 'node:util';
import { KeySamples, type Ordinal } from './key-samples.ts';
import { valueOf } from './samples.ts';
import { SortedModel, type ModelBounds, type ModelPair } from './sorted-model.ts';
import { WHOLE_SHARE, type Target, type Targets } from './steps.ts';
import {
  subjectOf,
  type LaterMethods,
  type Opened,
  type ScanOptions,
  type Subject,
  type SubjectFormat,
} from './subject.ts';

const PLAIN_FORMAT: SubjectFormat = { keys: 'uint64', values: 'uint64', duplicates: false };

/** A subject beside its model, and the translation between the two. */
export class Pairing {
  subject!: Subject;
  file!: ReturnType<typeof subjectOf>['file'];
  readonly format: SubjectFormat;
  readonly model: SortedModel;
  readonly keys: KeySamples;
  #serial = 0;

  constructor(opened: Opened) {
    this.use(opened);
    this.format = this.subject.format ?? PLAIN_FORMAT;
    this.model = new SortedModel(this.format.duplicates);
    this.keys = new KeySamples(this.format.keys);
  }

  /** Goes on with a structure that has been opened anew. */
  use(opened: Opened): void {
    ({ subject: this.subject, file: this.file } = subjectOf(opened));
  }

  /** The subject, if it has these methods. A wrapper around an index may pass on only some. */
  having<Name extends keyof LaterMethods>(...names: Name[]): Pick<LaterMethods, Name> | undefined {
    const hasAll = this.format.fileVersion !== undefined && names.every((name) => name in this.subject);
    return hasAll ? (this.subject as unknown as LaterMethods) : undefined;
  }

  newPair(key: Ordinal): ModelPair {
    return { key, value: valueOf(++this.#serial, this.format.values), id: this.#serial };
  }

  indexAt(share: number): number {
    return Math.floor((this.model.pairs.length * share) / WHOLE_SHARE);
  }

  resolve(target: Target): Ordinal {
    if ('raw' in target) return this.keys.ordinalFor(target.raw);
    return this.model.pairs.at(this.indexAt(target.at))?.key ?? this.keys.ordinalFor(0n);
  }

  resolveAll(targets: Targets): ModelBounds {
    return Object.fromEntries(Object.entries(targets).map(([name, target]) => [name, this.resolve(target)]));
  }

  key(ordinal: Ordinal): unknown {
    return this.keys.keyOf(ordinal);
  }

  bounds(bounds: ModelBounds): ScanOptions {
    return Object.fromEntries(
      Object.entries(bounds).map(([name, ordinal]) => [name, this.key(ordinal as Ordinal)]),
    );
  }

  pair(pair: ModelPair | undefined): [unknown, unknown] | undefined {
    return pair && [this.key(pair.key), pair.value];
  }

  isPair([key, value]: [unknown, unknown], pair: ModelPair): boolean {
    return isSame(key, this.key(pair.key)) && isSame(value, pair.value);
  }

  /** Fails at the first difference, which says more than a comparison of two long arrays. */
  expectPairs(actual: Iterable<[unknown, unknown]>, expected: readonly ModelPair[]): void {
    let index = 0;
    for (const pair of actual) {
      if (index === expected.length || !this.isPair(pair, expected[index])) {
        deepStrictEqual({ index, pair }, { index, pair: this.pair(expected[index]) });
      }
      index++;
    }
    deepStrictEqual({ pairs: index }, { pairs: expected.length });
  }
}

function isSame(left: unknown, right: unknown): boolean {
  return left === right || isDeepStrictEqual(left, right);
}
