import type { Readable, Writable } from 'node:stream';
import { utf8Of } from '../utf8.ts';
import { escapeLine, escapeText } from './escape.ts';
import { Progress } from './progress.ts';

export const EXIT = { success: 0, negative: 1, error: 2 } as const;

export interface Streams {
  stdin: Readable & { isTTY?: boolean };
  stdout: Writable & { isTTY?: boolean };
  stderr: Writable & { isTTY?: boolean };
}

/** Everything that a command says. Results go to stdout; notes, progress and errors go to stderr. */
export class Terminal {
  isJson = false;
  exitCode: number = EXIT.success;
  readonly progress: Progress;
  readonly #streams: Streams;

  constructor(streams: Streams) {
    this.#streams = streams;
    this.progress = new Progress(streams.stderr);
    // A failed write of results rejects its promise. A failed write of a note has nowhere to be told.
    streams.stdout.on('error', () => undefined);
    streams.stderr.on('error', () => undefined);
  }

  get stdin(): Streams['stdin'] {
    return this.#streams.stdin;
  }

  /** Whether results are shown to a person, and not passed to a file or a program. */
  get isInteractive(): boolean {
    return this.#streams.stdout.isTTY === true;
  }

  /** Resolves once the reader has taken the content, so a slow one holds the command back. */
  write(content: string | Uint8Array): Promise<void> {
    this.progress.stop();
    return this.writeBesideProgress(content);
  }

  /** For a long result that goes elsewhere than the terminal. */
  writeBesideProgress(content: string | Uint8Array): Promise<void> {
    const safe = this.isInteractive ? escapeText(content.toString()) : content;
    return new Promise((resolve, reject) => {
      this.#streams.stdout.write(typeof safe === 'string' ? utf8Of(safe) : safe, (error) =>
        error ? reject(error) : resolve(),
      );
    });
  }

  /** Prints a command's result: `data` under --json, and otherwise `lines`. */
  result(data: object, lines: string[]): Promise<void> {
    const printed = this.isJson ? [JSON.stringify(data)] : lines;
    return this.write(printed.map((line) => `${escapeLine(line)}\n`).join(''));
  }

  /** Prints the result of a command that did not find what it was asked for. */
  notFound(data: object, message: string): Promise<void> {
    this.exitCode = EXIT.negative;
    this.note(message);
    return this.result(data, []);
  }

  /** Tells a person something on the side. Under --json the result holds the same facts. */
  note(message: string): void {
    if (!this.isJson) this.#tell(message);
  }

  /** Tells something that the result does not show, so it is told under --json too. */
  warn(message: string): void {
    this.#tell(this.isJson ? JSON.stringify({ note: message }) : message);
  }

  fail(code: string, message: string): void {
    this.#tell(this.isJson ? JSON.stringify({ error: { code, message } }) : `aulid: ${message}`);
  }

  #tell(line: string): void {
    this.progress.stop();
    this.#streams.stderr.write(utf8Of(`${escapeLine(line)}\n`));
  }
}
