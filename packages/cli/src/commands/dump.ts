import { AulidError } from 'aulid';
import type { Command } from 'commander';
import { dumpLines } from '../dump/write-dump.ts';
import { MAX_DUMP_LINE_BYTES, MEBIBYTE } from '../limits.ts';
import { escapeLine } from '../output/escape.ts';
import type { Terminal } from '../output/terminal.ts';
import { withDatabase } from '../storage/index-file.ts';
import { defineFileCommand } from './options.ts';

const BATCH_CHARACTERS = 2 ** 16;

export function addDump(program: Command, terminal: Terminal): void {
  defineFileCommand(program, 'dump', 'Print a whole database as text, from one commit, while it is in use.', [
    'aulid dump shop.aulid > shop.jsonl',
    'aulid dump shop.aulid | gzip > shop.jsonl.gz',
  ])
    .argument('<file>', 'the database file')
    .action((file: string) =>
      withDatabase(file, { readOnly: true }, async (database) => {
        const startProgress = (rows: number): ((done: number) => void) =>
          terminal.isInteractive ? () => {} : terminal.progress.step('Dumping', rows);
        let batch = '';
        for (const line of textLines(dumpLines(database, database.snapshot(), startProgress))) {
          if (batch.length + line.length > BATCH_CHARACTERS) {
            await terminal.writeBesideProgress(batch);
            batch = '';
          }
          batch += line;
        }
        await terminal.write(batch);
      }),
    );
}

/** Refuses to write a line that `restore` could not read. */
function* textLines(lines: Iterable<unknown>): Generator<string> {
  const tooLong = (): AulidError =>
    new AulidError(
      'LIMIT_EXCEEDED',
      `A value takes more than ${MAX_DUMP_LINE_BYTES / MEBIBYTE} MiB as text, so the dump is incomplete. Use aulid backup.`,
    );
  try {
    for (const line of lines) {
      const text = `${escapeLine(JSON.stringify(line))}\n`;
      if (3 * text.length > MAX_DUMP_LINE_BYTES && Buffer.byteLength(text) > MAX_DUMP_LINE_BYTES)
        throw tooLong();
      yield text;
    }
  } catch (error) {
    // The text is longer than any string can be.
    throw error instanceof RangeError ? tooLong() : error;
  }
}
