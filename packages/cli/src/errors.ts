const QUOTED_CHARACTERS = 60;

/** A fault in what the user gave: an argument, an option or a file. The message says how to fix it. */
export class InputError extends Error {}

/**
 * Text that is no record at all, such as a footer, and that --skip-invalid may leave out. A sound record that
 * does not fit the index's types is a plain `InputError`: leaving it out would lose data.
 */
export class InvalidRecord extends InputError {}

/** Names the place, such as "Line 7", of an `InputError`. Other errors pass unchanged. */
export function locate(place: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
}

export function lineError(line: number, problem: string): InputError {
  return new InputError(`Line ${line}: ${problem}`);
}

/** Quotes the user's text for a message, cut short if it is long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > QUOTED_CHARACTERS ? `${text.slice(0, QUOTED_CHARACTERS)}…` : text);
}

/** The `code` of a system or library error. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
