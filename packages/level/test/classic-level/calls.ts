import type { Random } from '@aulid/backends';

/** Either database is used through abstract-level's interface, with encodings that change from call to call. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Untyped = any;

/** One of the two databases, and what the calls so far have left open on it. */
export interface Side {
  readonly db: Untyped;
  /** The database itself, a sublevel, and a sublevel of that. */
  readonly levels: Untyped[];
  iterators: Untyped[];
  snapshots: Untyped[];
}

const LETTERS = ['a', 'b', 'ü', '\0', '語', '😀'];
const BYTES = [0, 1, 97, 200, 255];

/** Claims the format `buffer`, as an encoding without a format does, and gives plain arrays. */
const PLAIN_ARRAYS = {
  name: 'plain',
  encode: (bytes: Uint8Array) => new Uint8Array(bytes),
  decode: (bytes: Uint8Array) => bytes,
};

/** Makes one random call on a side. Given generators with the same seed, both sides get the same calls. */
export class Caller {
  readonly #side: Side;
  readonly #random: Random;
  /** The buffers that the current call was given. They are overwritten as soon as it returns. */
  #given: Uint8Array[] = [];

  constructor(side: Side, random: Random) {
    this.#side = side;
    this.#random = random;
  }

  /** Returns the call's name, and its result or the code of its error. */
  async call(): Promise<[name: string, outcome: unknown]> {
    const [name, call] = this.#pick(Object.entries(this.#calls));
    const level = this.#pick(this.#side.levels);
    try {
      const result = call(level, this.#pick(['utf8', 'buffer', 'view', 'hex', PLAIN_ARRAYS]));
      // classic-level's `get` reads its key later, on another thread.
      if (name === 'get') await result;
      this.#reuseBuffers();
      return [name, await result];
    } catch (error) {
      return [name, { failed: (error as { code?: string }).code ?? String(error) }];
    }
  }

  readonly #calls: Record<string, (level: Untyped, encoding: unknown) => unknown> = {
    put: (level, as) => level.put(this.#key(as), this.#value(as), { ...both(as), sync: this.#oneIn(50) }),
    del: (level, as) => level.del(this.#anyKey(as), both(as)),
    batch: (level, as) =>
      level.batch(
        this.#several(() =>
          this.#oneIn(4)
            ? { type: 'del', key: this.#anyKey(as) }
            : { type: 'put', key: this.#key(as), value: this.#value(as) },
        ),
        both(as),
      ),
    // More keys than an open snapshot keeps copies of.
    'large batch': (level, as) =>
      this.#oneIn(20) &&
      level.batch(
        Array.from({ length: 400 }, () => ({ type: 'put', key: this.#data(as, 5), value: this.#key(as) })),
        both(as),
      ),
    'chained batch': (_, as) => {
      const batch = this.#side.db.batch();
      this.#several(() => {
        const options = { ...both(as), sublevel: this.#pick([null, this.#side.levels[1]]) };
        if (this.#oneIn(20)) batch.clear();
        else if (this.#oneIn(4)) batch.del(this.#anyKey(as), options);
        else batch.put(this.#key(as), this.#value(as), options);
        this.#reuseBuffers();
      });
      return this.#oneIn(10) ? batch.close() : batch.write();
    },
    clear: (level, as) => this.#oneIn(10) && level.clear(this.#range(as)).then(() => fill(this.#side.db)),
    get: (level, as) => level.get(this.#anyKey(as), this.#reading(as)),
    getSync: (level, as) => level.getSync(this.#anyKey(as), this.#reading(as)),
    has: (level, as) => level.has(this.#anyKey(as), this.#reading(as)),
    getMany: (level, as) =>
      level.getMany(
        this.#several(() => this.#anyKey(as)),
        this.#reading(as),
      ),
    hasMany: (level, as) =>
      level.hasMany(
        this.#several(() => this.#anyKey(as)),
        this.#reading(as),
      ),
    all: (level, as) => this.#iterator(level, as).all(),
    // classic-level's `next` reads ahead, which shortens a later `nextv`. So an iterator keeps to one of the two.
    'new iterator': (level, as) => {
      const { iterators } = this.#side;
      iterators.push({ iterator: this.#iterator(level, as), as, inBatches: this.#oneIn(2) });
      return iterators.length > 4 && iterators.shift().iterator.close();
    },
    'next or nextv': () => {
      const { iterator, inBatches } = this.#pick(this.#side.iterators) ?? {};
      return inBatches ? iterator.nextv(this.#pick([0, 1, 3, 1000])) : iterator?.next();
    },
    seek: () => {
      const { iterator, as } = this.#pick(this.#side.iterators) ?? {};
      // What classic-level has read ahead counts against its limit, though a seek discards it.
      return iterator?.limit === Infinity && iterator.seek(this.#anyKey(as));
    },
    snapshot: async () => {
      if (!this.#oneIn(5)) return;
      const { db, snapshots, iterators } = this.#side;
      if (snapshots.push(db.snapshot()) < 3) return;
      for (const { iterator } of iterators.splice(0)) await iterator.close();
      await snapshots.shift().close();
    },
    reopen: async () => {
      if (!this.#oneIn(30)) return;
      const side = this.#side;
      await side.db.close();
      [side.iterators, side.snapshots] = [[], []];
      const refusal = await side.db.get('a').catch(({ code }: { code: string }) => code);
      for (const level of side.levels) await level.open();
      return refusal;
    },
  };

  #iterator(level: Untyped, as: unknown): Untyped {
    return level[this.#pick(['iterator', 'keys', 'values'])]({
      ...this.#range(as),
      ...(this.#oneIn(3) && { highWaterMarkBytes: this.#pick([0, 10, 1000]) }),
    });
  }

  #range(as: unknown): object {
    const bounds = ['gt', 'gte', 'lt', 'lte'].filter(() => this.#oneIn(3));
    return {
      ...Object.fromEntries(bounds.map((name) => [name, this.#anyKey(as)])),
      ...this.#reading(as),
      reverse: this.#oneIn(2),
      limit: this.#pick([-1, Infinity, 0, 1, 5]),
    };
  }

  #reading(as: unknown): object {
    return { ...both(as), snapshot: this.#oneIn(3) ? this.#pick(this.#side.snapshots) : undefined };
  }

  /** Never empty, since classic-level's `clear` leaves the empty key if it is the only one in the range. */
  #key(as: unknown): unknown {
    return this.#data(as, 1 + this.#random.below(3));
  }

  /** Also the empty key, and keys that are too long for AULID to store. */
  #anyKey(as: unknown): unknown {
    return this.#oneIn(10) ? this.#data(as, this.#pick([0, 1001])) : this.#key(as);
  }

  #value(as: unknown): unknown {
    return this.#data(as, this.#oneIn(30) ? 9000 : this.#random.below(100));
  }

  #data(as: unknown, length: number): unknown {
    if (as === 'utf8') return Array.from({ length }, () => this.#pick(LETTERS)).join('');
    // A view that starts within its buffer.
    const bytes = Uint8Array.from({ length: length + 1 }, () => this.#pick(BYTES)).subarray(1);
    if (as === 'hex') return Buffer.from(bytes).toString('hex');
    this.#given.push(bytes);
    return bytes;
  }

  #reuseBuffers(): void {
    for (const bytes of this.#given.splice(0)) bytes.fill(7);
  }

  #several<T>(make: () => T): T[] {
    return Array.from({ length: this.#random.below(8) }, make);
  }

  #pick<T>(choices: readonly T[]): T {
    return choices[this.#random.below(Math.max(choices.length, 1))];
  }

  #oneIn(count: number): boolean {
    return this.#random.below(count) === 0;
  }
}

/** classic-level aborts the process on a seek out of range in an empty database. So one entry is always there. */
export function fill(db: Untyped): Promise<void> {
  return db.put('filler', '');
}

function both(encoding: unknown): object {
  return { keyEncoding: encoding, valueEncoding: encoding };
}
