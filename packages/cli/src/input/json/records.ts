import { InputError, InvalidRecord, locate, quote } from '../../errors.ts';
import { type Member, membersOf, textOf } from '../../parse/json-text.ts';
import { findColumn, keyColumnsOf, keyJoiner, matchNames } from '../columns.ts';
import type { Line } from '../lines.ts';
import { sample } from '../peek.ts';
import { Entry, type InputOptions, type Source, type Stray } from '../source.ts';

const UNWRAP = 'Give that array alone as the input, as jq writes it.';

/** The text of one record, and its place: a line, or an element of an array. */
export type JsonRecord = Omit<Line, 'ending'>;

/** The names that lead to a field. */
type Path = string[];

/** A whole record is stored as its text, so that no big integer is rounded. A plain value is a key by itself. */
export async function readJsonRecords(
  allRecords: AsyncIterable<JsonRecord[]>,
  unit: Source['unit'],
  format: string,
  options: InputOptions,
): Promise<Source> {
  const [first, records] = await sample(allRecords, (record) => record.text.length);
  const isKeyOnly =
    unit === 'Record' && options.value === undefined && !first.some(({ text }) => /^[[{]/.test(text));
  const fieldsOf = (text: string): Member[] => {
    const members = membersOf(text);
    return isKeyOnly ? [{ name: '1', source: text }] : members;
  };

  const advice = unit === 'Line' && first.length === 1 ? wrapperAdvice(first[0].text) : undefined;

  /** Fields may be missing from some records, so the first that has the field shows its path. */
  function inFirstRecord<Result>(find: (members: Member[]) => Result): Result | undefined {
    let failure;
    for (const { text, number } of first) {
      try {
        return find(fieldsOf(text.trim()));
      } catch (error) {
        failure ??= locate(`${unit} ${number}`, error);
      }
    }
    if (failure instanceof InputError && advice !== undefined) failure.message += ` ${advice}`;
    if (failure !== undefined) throw failure;
    return undefined;
  }
  const { value } = options;
  const keyPaths = inFirstRecord((members) => findKeyPaths(members, options)) ?? [];
  const valuePath = value === undefined ? undefined : inFirstRecord((members) => findPath(members, value));
  const isWholeTuple = typeof options.keys === 'object' && keyPaths.length === 1;
  const keyOf = keyJoiner(keyPaths, (members: Member[], path) => keyAt(members, path, isWholeTuple));

  function valueOf(text: string, members: Member[]): string {
    if (valuePath === undefined && !isKeyOnly) return text;
    const source = sourceAt(members, valuePath ?? ['1']);
    if (options.values === 'json') return source;
    if (source === 'null')
      throw new InputError('The value is null, which only an index with --values json holds.');
    return textOf(source);
  }

  function toEntry({ text: raw, number: place, offset }: JsonRecord): Entry | Stray {
    try {
      const text = raw.trim();
      const members = fieldsOf(text);
      return new Entry(place, keyOf(members), options.offsets ? BigInt(offset) : valueOf(text, members));
    } catch (error) {
      if (error instanceof InvalidRecord) return { place, fault: error };
      throw locate(`${unit} ${place}`, error);
    }
  }

  async function* batches(): AsyncGenerator<(Entry | Stray)[]> {
    for await (const batch of records) yield batch.map(toEntry);
  }

  const label = (paths: Path[]): string =>
    isKeyOnly ? 'the elements' : `field ${paths.map((path) => quote(path.join('.'))).join(' and ')}`;
  const isWhole = valuePath === undefined && !isKeyOnly;
  return {
    unit,
    description: {
      format,
      key: label(keyPaths.flat()),
      value: isWhole ? 'whole records' : label([valuePath ?? []]),
    },
    advice,
    recordType: isWhole ? 'string' : undefined,
    isKeyOnly: isKeyOnly && !options.offsets,
    decimal: options.decimal ?? 'point',
    batches: batches(),
  };
}

/** Says where the records are in a document such as {"data":[…]}, of which `text` may be only the start. */
export function wrapperAdvice(text: string): string | undefined {
  const name = /"([^"\\]{1,60})"\s*:\s*\[\s*[[{]/.exec(text)?.[1];
  return name && `The records seem to be in the field ${quote(name)}. ${UNWRAP}`;
}

function findKeyPaths(members: Member[], options: InputOptions): Path[][] {
  const names = members.map((member) => member.name);
  const isField = (name: string): boolean => matchNames(names, name).length > 0;
  const columns = keyColumnsOf(options, isField, members.at(0)?.source.startsWith('['));
  return columns.map((joined) => joined.map((name) => findPath(members, name)));
}

/** "user.id" is a path, unless a field has that name. */
function findPath(members: Member[], wanted: string): Path {
  const names = members.map((member) => member.name);
  const dot = wanted.indexOf('.');
  if (dot === -1 || matchNames(names, wanted).length > 0) return [names[findColumn(names, wanted)]];
  const { name, source } = members[findColumn(names, wanted.slice(0, dot))];
  return [name, ...findPath(membersOf(source), wanted.slice(dot + 1))];
}

function sourceAt(members: Member[], path: Path, depth = 0): string {
  const matches = matchNames(
    members.map((member) => member.name),
    path[depth],
  );
  if (matches.length !== 1) {
    throw new InvalidRecord(
      `The record has ${matches.length === 0 ? 'no' : 'more than one'} field ${quote(path.join('.'))}.`,
    );
  }
  const { source } = members[matches[0]];
  return depth + 1 === path.length ? source : sourceAt(membersOf(source), path, depth + 1);
}

function keyAt(members: Member[], path: Path, mayBeArray: boolean): string {
  const source = sourceAt(members, path);
  if (source === 'null') throw new InvalidRecord('The key is null.');
  if (/^\[\s*\{/.test(source)) {
    throw new InputError(`The field ${quote(path.join('.'))} is an array of records. ${UNWRAP}`);
  }
  if (!source.startsWith('{') && (mayBeArray || !source.startsWith('['))) return textOf(source);
  const inner = [...path];
  for (let member = membersOf(source).at(0); member !== undefined; member = membersOf(member.source).at(0)) {
    inner.push(member.name);
  }
  throw new InputError(
    `The field ${quote(path.join('.'))} holds ${quote(source)}, which is not one key. Name the field within it, ` +
      `as in --key '${inner.join('.')}'${source.startsWith('[') ? ', give --keys a type for each element, or give that array alone as the input' : ''}.`,
  );
}
