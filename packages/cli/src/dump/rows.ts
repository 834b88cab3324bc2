/** The keys and the values of an index in a dump. Their types are known, so only structured values need tags. */
import type { AnyKeyType, AnyValueType, Json } from 'aulid';
import { InputError, quote } from '../errors.ts';
import { fromTagged, isJsonNumber, numberText, scalarOf, toBase64, toTagged } from '../parse/tagged-json.ts';

type AnyType = AnyKeyType | AnyValueType;

/** The types that are written as text, each with the tag that has the same content. */
const TAGS: Partial<Record<string, string>> = {
  uint64: '$bigint',
  int64: '$bigint',
  float64: '$number',
  date: '$date',
  bytes: '$bytes',
};

export function toCell(item: unknown, type: AnyType): Json {
  if (typeof type !== 'string') return type.map((each, at) => toCell((item as unknown[])[at], each));
  if (type === 'structured') return toTagged(item);
  if (type === 'float64') return isJsonNumber(item) ? item : numberText(item as number);
  if (type === 'date') return (item as Date).toISOString();
  if (type === 'bytes') return toBase64(item as Uint8Array);
  return typeof item === 'bigint' ? String(item) : (item as Json);
}

/** What is not text is left for the index to judge. */
export function fromCell(cell: Json, type: AnyType): unknown {
  if (typeof type !== 'string') {
    const isTuple = Array.isArray(cell) && cell.length === type.length;
    return isTuple ? cell.map((element, at) => fromCell(element, type[at])) : cell;
  }
  if (type === 'structured') return fromTagged(cell);
  const tag = TAGS[type];
  if (tag === undefined || typeof cell !== 'string') return cell;
  const item = scalarOf(tag, cell);
  if (item === undefined)
    throw new InputError(`${quote(cell)} is not of the type ${type}, as dump writes it.`);
  return item;
}
