import { AulidError, describe, type Pages } from '@aulid/pager';
import { INDEX_STATE_BYTES } from '../schema/trees.ts';
import { MAIN, type Catalog, type CatalogEntry } from './catalog.ts';

/** Stands in for the catalog that a version 1 file lacks. Its one index works on the store's own state. */
export class SingleIndex implements Catalog {
  readonly #entry: CatalogEntry;
  readonly #fileName: string;

  constructor({ state }: Pages, schema: string, fileName: string) {
    this.#entry = {
      name: MAIN,
      schema,
      state: new Uint8Array(state.buffer, state.byteOffset, INDEX_STATE_BYTES),
    };
    this.#fileName = fileName;
  }

  entries(prefix = ''): CatalogEntry[] {
    return MAIN.startsWith(prefix) ? [this.#entry] : [];
  }

  find(name: string): CatalogEntry | undefined {
    return name === MAIN ? this.#entry : undefined;
  }

  create(name: string): never {
    throw this.#needsUpgrade(`create the index ${describe(name)}`);
  }

  remove(name: string): never {
    throw this.#needsUpgrade(`drop the index ${describe(name)}`);
  }

  rename({ name }: CatalogEntry): never {
    throw this.#needsUpgrade(`rename the index ${describe(name)}`);
  }

  // The store keeps the state, and there are no pages.
  load(): void {}
  save(): void {}
  check(): void {}

  #needsUpgrade(action: string): AulidError {
    return new AulidError(
      'UNSUPPORTED_VERSION',
      `Cannot ${action}: ${this.#fileName} is a version 1 file, which holds just the index '${MAIN}'. ` +
        'Convert it with upgrade(path) or aulid upgrade.',
    );
  }
}
