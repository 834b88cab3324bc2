// Sending an error to another thread keeps only a standard class and its message. These keep the rest too.
import { AulidError } from '@aulid/pager';

type Packed =
  | { readonly value: unknown }
  | { readonly error: Error; readonly isOurs: boolean; readonly fields: Record<string, Packed> };

/** Bounds a chain of causes, which may be a circle. */
const MAX_DEPTH = 8;

/** The result can always be sent. A part that cannot is turned into text. */
export function packError(thrown: unknown, depth = 0): Packed {
  if (!(thrown instanceof Error) || depth === MAX_DEPTH) return { value: sendable(thrown) };
  const names = new Set(['name', 'message', 'stack', ...Object.getOwnPropertyNames(thrown)]);
  const fields = [...names].map((name) => [name, packError(Reflect.get(thrown, name), depth + 1)]);
  const classes = [TypeError, RangeError, SyntaxError, ReferenceError, URIError, EvalError];
  const error = new (classes.find((type) => thrown instanceof type) ?? Error)();
  return { error, isOurs: thrown instanceof AulidError, fields: Object.fromEntries(fields) };
}

export function unpackError(sent: unknown): unknown {
  const packed = sent as Packed;
  if ('value' in packed) return packed.value;
  const error = packed.isOurs ? new AulidError('IO', '') : packed.error;
  for (const [name, field] of Object.entries(packed.fields)) {
    const enumerable = !['message', 'stack', 'cause'].includes(name);
    const value = unpackError(field);
    Object.defineProperty(error, name, { value, enumerable, writable: true, configurable: true });
  }
  return error;
}

function sendable(value: unknown): unknown {
  try {
    return structuredClone(value);
  } catch {
    return Object.prototype.toString.call(value);
  }
}
