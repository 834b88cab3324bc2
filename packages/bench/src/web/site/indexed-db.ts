// All requests of a batch are made at once, in one transaction, and only the end of that is waited for.
import { LAST_DATE, sumOf, visitsOf, type Contender, type Store, type User } from './store.ts';

const NAME = 'items';

class Table {
  readonly #db: IDBDatabase;

  static open(name: string, create: (db: IDBDatabase) => void): Promise<Table> {
    return new Promise((resolve, reject) => {
      const request = indexedDB.open(name);
      request.onupgradeneeded = () => create(request.result);
      request.onsuccess = () => resolve(new Table(request.result));
      request.onerror = () => reject(request.error);
    });
  }

  private constructor(db: IDBDatabase) {
    this.#db = db;
  }

  async read<T>(ask: (store: IDBObjectStore) => IDBRequest<T>[]): Promise<T[]> {
    return (await this.#run('readonly', ask)).map(({ result }) => result);
  }

  storeOf<Item>(put: (store: IDBObjectStore, item: Item) => void): Store<Item> {
    return {
      insert: (items) => this.#run('readwrite', (store) => items.forEach((item) => put(store, item))),
      count: async () => (await this.read((store) => [store.count()]))[0],
    };
  }

  #run<T>(mode: IDBTransactionMode, ask: (store: IDBObjectStore) => T): Promise<T> {
    return new Promise((resolve, reject) => {
      const transaction = this.#db.transaction(NAME, mode, { durability: 'strict' });
      const requests = ask(transaction.objectStore(NAME));
      transaction.oncomplete = () => resolve(requests);
      transaction.onabort = () => reject(transaction.error);
      transaction.commit();
    });
  }
}

export const indexeddb: Contender = {
  async pairs() {
    const table = await Table.open('pairs', (db) => db.createObjectStore(NAME));
    return {
      ...table.storeOf((store, [key, value]) => store.put(value, key)),
      get: async (keys) => sumOf(await table.read((store) => keys.map((key) => store.get(key))), Number),
      async scan(starts, limit) {
        const ranges = starts.map((key) => IDBKeyRange.lowerBound(key));
        const columns = await table.read((store) =>
          ranges.flatMap((range) => [store.getAll(range, limit), store.getAllKeys(range, limit)]),
        );
        return sumOf(columns.entries(), ([at, column]) => sumOf(column, at % 2 ? (key) => key % 2 : Number));
      },
    };
  },

  async records() {
    const table = await Table.open('records', (db) => {
      const store = db.createObjectStore(NAME, { keyPath: 'id' });
      store.createIndex('email', 'email', { unique: true });
      store.createIndex('city', ['city', 'joined']);
    });
    return {
      ...table.storeOf<User>((store, user) => store.put(user)),
      byId: async (ids) => sumOf(await table.read((store) => ids.map((id) => store.get(id))), visitsOf),
      byEmail: async (emails) =>
        sumOf(await table.read((store) => emails.map((email) => store.index('email').get(email))), visitsOf),
      async pages(firsts, limit) {
        const ranges = firsts.map(({ city, joined }) => IDBKeyRange.bound([city, joined], [city, LAST_DATE]));
        const pages = await table.read((store) =>
          ranges.map((range) => store.index('city').getAll(range, limit)),
        );
        return sumOf(pages.flat(), visitsOf);
      },
    };
  },
};
