import {
  AulidError,
  type AnyKeyType,
  type AnyValueType,
  type Backend,
  type Collection,
  type Database,
  type Json,
  open,
  openDatabase,
} from 'aulid';
import { InputError, lineError, locate, quote } from '../errors.ts';
import type { Line } from '../input/lines.ts';
import { formatCount, plural } from '../output/figures.ts';
import { fromTagged, parseExactly } from '../parse/tagged-json.ts';
import { fromCell } from './rows.ts';
import { DUMP_VERSION } from './write-dump.ts';

const MAX_MIGRATIONS = 1_000_000;

/** The index or the collection that rows go into. */
interface Section {
  /** The members of each row. */
  readonly width: number;
  readonly line: number;
  rows: number;
  add(row: Json[]): void;
  /** Returns how many pairs or records it holds. */
  finish(): number;
}

type Members = Record<string, never>;

/** Builds a database on an empty backend from the lines of a dump. The result is of no use unless `finish` returns. */
export class Restorer {
  rows = 0;
  readonly names: string[] = [];
  readonly #backend: Backend;
  #header: { fileVersion: 1 | 2; pageSize: number; migrations: number } | undefined;
  #database: Database | undefined;
  #section: Section | undefined;
  #hasEnded = false;

  constructor(backend: Backend) {
    this.#backend = backend;
  }

  /** Rows that follow one another share a commit. */
  take(lines: Line[]): void {
    let rows: Line[] = [];
    const addRows = (): void => {
      const add = (): void => rows.forEach((line) => atLine(line.number, () => this.#addRow(line)));
      if (this.#database === undefined) add();
      else this.#database.transaction(add);
      rows = [];
    };
    for (const line of lines) {
      const start = line.text.trimStart()[0];
      if (start === '[') {
        rows.push(line);
      } else if (start !== undefined) {
        addRows();
        this.#finishSection();
        atLine(line.number, () => this.#takeObject(line));
      }
    }
    addRows();
  }

  finish(): void {
    if (this.#header === undefined) throw new InputError('The input is empty, and so no dump.');
    if (!this.#hasEnded)
      throw new InputError('The dump is cut short: its last line, {"end":true,…}, is missing.');
  }

  close(): void {
    this.#database?.close();
  }

  #addRow({ text }: Line): void {
    const section = this.#section;
    if (section === undefined) throw this.#misplaced(text);
    const row = parseExactly(text) as Json[];
    if (row.length !== section.width)
      throw new InputError(
        `A row here is ${section.width === 1 ? '[record]' : '[key, value]'}, not ${quote(text)}.`,
      );
    section.add(row);
    section.rows++;
    this.rows++;
  }

  #takeObject({ text, number }: Line): void {
    if (this.#hasEnded || !text.trimStart().startsWith('{')) throw this.#misplaced(text);
    const members = parseExactly(text) as Members;
    if (this.#header === undefined) return this.#begin(members, text);
    if ('end' in members) return this.#end(members);
    const name: string = members.index ?? members.collection;
    if (name === undefined) throw this.#misplaced(text);
    if (this.names.includes(name)) throw new InputError(`The name ${quote(name)} is in the dump twice.`);
    const section = 'index' in members ? this.#startIndex(members) : this.#startCollection(members);
    this.#section = { ...section, line: number, rows: 0 };
    this.names.push(name);
  }

  #begin({ dump, version, fileVersion, pageSize, migrations }: Members, text: string): void {
    const isWhole =
      [1, 2].includes(fileVersion) &&
      Number.isInteger(migrations) &&
      migrations >= 0 &&
      migrations <= MAX_MIGRATIONS;
    if (dump === 'aulid' && version > DUMP_VERSION)
      throw new InputError(`The dump has version ${version}, and this release reads ${DUMP_VERSION}.`);
    if (dump !== 'aulid') throw this.#misplaced(text);
    if (version !== DUMP_VERSION || !isWhole) {
      throw new InputError(
        `The first line must have these numbers, without quotes: version ${DUMP_VERSION}, fileVersion 1 or 2, ` +
          `and migrations from 0 to ${formatCount(MAX_MIGRATIONS)}.`,
      );
    }
    this.#header = { fileVersion, pageSize, migrations };
    // A file of version 1 is created together with its index.
    if (fileVersion === 1) return;
    const database = this.#open();
    database.transaction(() => database.migrate(Array.from({ length: migrations }, () => () => {})));
  }

  #end({ rows }: Members): void {
    this.#hasEnded = true;
    if (rows === this.rows && this.#database !== undefined) return;
    throw new InputError(
      `The dump has ${plural(this.rows, 'row')}, and its last line counts ${JSON.stringify(rows)}. ` +
        'If rows were added or removed on purpose, correct that number.',
    );
  }

  #startIndex({ index: name, ...options }: Members): Omit<Section, 'line' | 'rows'> {
    const { fileVersion, pageSize } = this.#header ?? {};
    if (this.#database === undefined) open(this.#backend, { ...options, fileVersion, pageSize }).close();
    const index = this.#open().index<AnyKeyType, AnyValueType>(name, options);
    const { keys, values } = index.format;
    return {
      width: 2,
      add: ([key, value]) => index.put(fromCell(key, keys) as never, fromCell(value, values) as never),
      finish: () => index.size,
    };
  }

  /** Its indexes and its expiry come last. They are then built in order, and no record expires on the way. */
  #startCollection({ collection: name, lastKey, ...members }: Members): Omit<Section, 'line' | 'rows'> {
    const database = this.#open();
    const definition = definitionIn(members);
    const collection = database.collection(name, { key: definition.key });
    if (lastKey !== undefined)
      collection.lastKey = fromCell(lastKey, Object.values(definition.key)[0]) as never;
    return {
      width: 1,
      add: ([record]) => collection.put(fromTagged(record) as never),
      finish() {
        const count = collection.count();
        database.collection(name, definition as never);
        return count;
      },
    };
  }

  #finishSection(): void {
    const section = this.#section;
    this.#section = undefined;
    if (section === undefined) return;
    const repeats = section.rows - atLine(section.line, section.finish);
    if (repeats > 0)
      throw lineError(section.line, `Of the rows that follow, ${formatCount(repeats)} repeat a key.`);
  }

  #open(): Database {
    return (this.#database ??= openDatabase(this.#backend, { pageSize: this.#header?.pageSize }));
  }

  #misplaced(text: string): InputError {
    if (this.#hasEnded) return new InputError(`${quote(text)} follows the end of the dump.`);
    if (this.#header !== undefined)
      return new InputError(`${quote(text)} is no line of a dump, or is out of place.`);
    return new InputError(
      `A dump starts with {"dump":"aulid",…}, not ${quote(text)}. For other files, use aulid load.`,
    );
  }
}

/** The library checks the rest. */
function definitionIn({ key, indexes, ...others }: Members): Collection['definition'] {
  const listOf = <Item>(list: unknown, isItem: (item: unknown) => boolean): Item[] => {
    if (Array.isArray(list) && list.every(isItem)) return list as Item[];
    throw new InputError('A collection has a list of indexes, and each key is a list of [field, type].');
  };
  const fieldsIn = (pairs: unknown): Members =>
    Object.fromEntries(listOf<[string, never]>(pairs, Array.isArray));
  const named = listOf<Members>(indexes, (index) => typeof Object(index).name === 'string').map(
    ({ name, ...index }) => [name, { ...index, key: fieldsIn(index.key) }],
  );
  return { ...others, key: fieldsIn(key), indexes: Object.fromEntries(named) };
}

/** What the library refuses here is the fault of the dump, unless the disk has failed. */
function atLine<Result>(number: number, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const isRefusal = error instanceof AulidError && error.code !== 'IO';
    throw locate(`Line ${number}`, isRefusal ? new InputError(error.message) : error);
  }
}
