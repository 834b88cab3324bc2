import { Buffer } from 'node:buffer';
import { AbstractChainedBatch } from 'abstract-level';
import { toBytes, type Input, type Operation } from './formats.ts';

export interface BatchWriter {
  _batch(operations: Operation[], options: object): Promise<void> | void;
}

/** abstract-level's types leave out the arguments of this constructor. */
const Base = AbstractChainedBatch as unknown as new (db: object, options: object) => object;

/** Unlike abstract-level's default, it copies what it is given. A caller may fill one buffer again for each entry. */
export class ChainedBatch extends Base {
  readonly #db: BatchWriter;
  #operations: Operation[] = [];

  constructor(db: BatchWriter) {
    super(db, { add: true });
    this.#db = db;
  }

  /** `operation` is abstract-level's own object, so it may be changed and kept. */
  _add(operation: Operation): void {
    operation.key = copyOf(operation.key, 'key');
    if (operation.type === 'put') operation.value = copyOf(operation.value, 'value');
    this.#operations.push(operation);
  }

  _clear(): void {
    this.#operations = [];
  }

  _write(options: object): Promise<void> | void {
    return this.#db._batch(this.#operations, options);
  }
}

function copyOf(input: Input, role: 'key' | 'value'): Input {
  return typeof input === 'string' ? input : Buffer.from(toBytes(input, role));
}
