const SHOWN_CHARACTERS = 40;
const SHOWN_MEMBERS = 4;
/** Writing out a bigint takes time that grows faster than its length. */
const SHOWN_BIGINT = 10n ** BigInt(SHOWN_CHARACTERS);

/** A caller's value for an error message: short whatever its size, and with control characters escaped. */
export function describe(value: unknown): string {
  if (typeof value !== 'object' || value === null) return describeMember(value);
  if (Array.isArray(value)) return list('[', firstOf(value), value.length, ']');
  const type = typeOf(value);
  if (ArrayBuffer.isView(value) && type !== 'DataView') {
    const numbers = value as Uint8Array;
    return list(`${classOf(value)}(${numbers.length}) [`, firstOf(numbers), numbers.length, ']');
  }
  if (type !== 'Object') return describeMember(value);
  const names = Object.keys(value);
  const members = names.slice(0, SHOWN_MEMBERS).map((name) => describeProperty(value, name));
  return list(classOf(value) === 'Object' ? '{' : `${classOf(value)} {`, members, names.length, '}');
}

/** Like `describe`, but does not look into an object. */
function describeMember(value: unknown): string {
  switch (typeof value) {
    case 'string':
      return quote(value);
    case 'bigint':
      if (-SHOWN_BIGINT < value && value < SHOWN_BIGINT) return `${value}n`;
      return `a ${value < 0n ? 'negative ' : ''}bigint of more than ${SHOWN_CHARACTERS} digits`;
    case 'symbol':
      return `Symbol(${escape(value.description ?? '')})`;
    case 'function':
      return '[Function]';
    case 'object':
      if (value === null) return 'null';
      return typeOf(value) === 'Date' ? describeDate(value as Date) : `[${classOf(value)}]`;
    default:
      return Object.is(value, -0) ? '-0' : String(value);
  }
}

/** Calls no getter. */
function describeProperty(owner: object, name: string): string {
  const property = Object.getOwnPropertyDescriptor(owner, name);
  const label = /^\w{1,40}$/.test(name) ? name : quote(name);
  return `${label}: ${property?.get ? '[Getter]' : describeMember(property?.value)}`;
}

function describeDate(date: Date): string {
  return Number.isNaN(date.getTime()) ? 'Invalid Date' : date.toISOString();
}

function firstOf(members: ArrayLike<unknown>): string[] {
  const length = Math.min(members.length, SHOWN_MEMBERS);
  return Array.from({ length }, (_, index) => describeMember(members[index]));
}

function list(opening: string, shown: string[], count: number, closing: string): string {
  if (count === 0) return opening + closing;
  const rest = count > shown.length ? `, ... ${count - shown.length} more` : '';
  return `${opening} ${shown.join(', ')}${rest} ${closing}`;
}

function quote(text: string): string {
  const rest = text.length - SHOWN_CHARACTERS;
  return `'${escape(text)}'${rest > 0 ? `... ${rest} more character${rest === 1 ? '' : 's'}` : ''}`;
}

/** The start of `text`. JSON leaves the control characters from DEL on as they are. */
function escape(text: string): string {
  return JSON.stringify(text.slice(0, SHOWN_CHARACTERS))
    .slice(1, -1)
    .replaceAll('\\"', '"')
    .replace(/\p{Control}/gu, (character) => `\\u00${character.charCodeAt(0).toString(16)}`);
}

function typeOf(value: object): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

function classOf(value: object): string {
  const name = (Object.getPrototypeOf(value) as object | null)?.constructor?.name;
  return escape(typeof name === 'string' && name !== '' ? name : typeOf(value));
}
