import type { Database, DatabaseOptions } from '@aulid/core';
import { openDatabase } from '@aulid/database';
import { AulidError, describe } from '@aulid/pager';
import { opfsBackend, type OpfsBackend } from '../opfs/opfs-backend.ts';
import type { Request } from './protocol.ts';

export interface Definition {
  readonly name: string;
  readonly setUp: (database: Database) => object | Promise<object>;
  readonly options: DatabaseOptions;
}

interface Opened {
  readonly database: Database;
  readonly functions: object;
}

/** The owner's database and the author's functions on it. After a failure to open it, each request tries again. */
export class ServedDatabase {
  readonly #definition: Definition;
  readonly #onChange: (names: ReadonlySet<string>) => void;
  #opened: Opened | undefined;
  /** Requests start in order, and none while the database is being opened or replaced. */
  #lastStart: Promise<unknown> = Promise.resolve();

  constructor(definition: Definition, onChange: (names: ReadonlySet<string>) => void) {
    this.#definition = definition;
    this.#onChange = onChange;
    void this.#inTurn(() => this.#open()).catch(() => {});
  }

  /** Every name that a page may have missed a change of. */
  names(): Promise<string[]> {
    return this.#inTurn(async () => this.#opened?.database.names() ?? []).catch(() => []);
  }

  async run({ action, args }: Request): Promise<unknown> {
    if (action === 'export') return this.#inTurn(async () => (await this.#backend()).export());
    if (action === 'import') return this.#replace((backend) => backend.import(args[0] as Blob));
    if (action === 'delete') return this.#replace((backend) => backend.delete());
    // The result is wrapped, so that the next request does not wait for a function that is asynchronous.
    const { result } = await this.#inTurn(async () => ({ result: call(await this.#open(), args) }));
    return result;
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#lastStart.then(work);
    this.#lastStart = result.catch(() => {});
    return result;
  }

  #backend(): Promise<OpfsBackend> {
    return opfsBackend(this.#definition.name, { lockTimeout: this.#definition.options.lockTimeout });
  }

  async #open(): Promise<Opened> {
    if (this.#opened !== undefined) return this.#opened;
    const database = openDatabase(await this.#backend(), this.#definition.options);
    try {
      const functions = await this.#definition.setUp(database);
      if (typeof functions !== 'object' || functions === null)
        throw new AulidError('MISUSE', `serve needs an object of functions, not ${describe(functions)}.`);
      void this.#report(database.changes()).catch(reportError);
      return (this.#opened = { database, functions });
    } catch (error) {
      database.close();
      throw error;
    }
  }

  async #report(changes: AsyncIterable<ReadonlySet<string>>): Promise<void> {
    for await (const names of changes) this.#onChange(names);
  }

  /** Works on a database that does not open, too: that is how an application gets rid of it. */
  #replace(work: (backend: OpfsBackend) => Promise<void>): Promise<void> {
    return this.#inTurn(async () => {
      const database = this.#opened?.database;
      const names = database?.names() ?? [];
      this.#opened = undefined;
      database?.close();
      try {
        await work(await this.#backend());
      } finally {
        const opened = await this.#open().catch(() => undefined);
        this.#onChange(new Set([...names, ...(opened?.database.names() ?? [])]));
      }
    });
  }
}

function call({ database, functions }: Opened, [name, ...args]: readonly unknown[]): unknown {
  try {
    // One tab's write that met a full quota must not stop the writes of all, nor the deletes that would make room.
    database.resume();
  } catch {
    // Reads still work, and a write says why it does not.
  }
  const action: unknown = Reflect.get(functions, name as string);
  if (typeof action === 'function' && !((name as string) in Object.prototype))
    return action.apply(functions, args);
  throw new AulidError(
    'MISUSE',
    `The worker has no function ${describe(name)}. A tab with an older version of the application may own the database.`,
  );
}
