import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { AulidError } from 'aulid';
import type { Command } from 'commander';
import { Restorer } from '../dump/restorer.ts';
import { InputError } from '../errors.ts';
import { gunzip, openStream, readBytes } from '../input/bytes.ts';
import { Decoder } from '../input/decoder.ts';
import { readLines, type Line } from '../input/lines.ts';
import { MAX_DUMP_LINE_BYTES } from '../limits.ts';
import { formatBytes, plural } from '../output/figures.ts';
import type { Terminal } from '../output/terminal.ts';
import { fileBytes, isVacant, withDatabase } from '../storage/index-file.ts';
import { ScratchBackend } from '../storage/scratch-backend.ts';
import { backUp } from './backup.ts';
import { defineFileCommand } from './options.ts';

const GZIP_MAGIC = '1f8b';
const DATABASE_MAGIC = 'AULID\0db';

export function addRestore(program: Command, terminal: Terminal): void {
  defineFileCommand(program, 'restore', 'Build a new database from a dump, with its types and definitions.', [
    'aulid restore shop.aulid shop.jsonl.gz',
    'aulid dump old.aulid | aulid restore new.aulid -',
  ])
    .argument('<file>', 'the database file to create')
    .argument('<dump>', 'what aulid dump has printed, gzipped or not; - for standard input')
    .option('--overwrite', 'replace the file if it exists')
    .action(async (file: string, dump: string, { overwrite }: { overwrite?: boolean }) => {
      if (isSameFile(file, dump))
        throw new InputError(`${file} is the dump itself. Give the new database another name.`);
      if (!overwrite && !isVacant(file)) {
        const advice = 'The new file comes first: aulid restore FILE DUMP. To replace it, give --overwrite.';
        throw new AulidError('ALREADY_EXISTS', `${file} exists. ${advice}`);
      }
      // It is built without a name, and then copied, which packs it and makes it appear whole or not at all.
      const scratch = new ScratchBackend(`the copy of ${dump}`, dirname(file));
      const restorer = new Restorer(scratch);
      try {
        try {
          for await (const lines of linesOf(dump, terminal, () => restorer.rows)) restorer.take(lines);
          restorer.finish();
        } finally {
          restorer.close();
        }
        await withDatabase(scratch, { readOnly: true, poolPages: 0 }, (database) =>
          backUp(database, file, { overwrite }, terminal.progress.step('Saving', 1)),
        );
      } finally {
        scratch.close();
      }
      const { rows, names } = restorer;
      const bytes = fileBytes(file);
      await terminal.result({ file, names, rows, fileBytes: bytes }, [
        `Restored ${plural(rows, 'row')} to ${file}, in ${formatBytes(bytes)}.`,
      ]);
    });
}

function isSameFile(file: string, dump: string): boolean {
  if (dump === '-') return false;
  const [first, second] = [file, dump].map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return first !== undefined && first.ino === second?.ino && first.dev === second.dev;
}

/** Shows the share of a file that has been read, or else the `rows` so far. */
async function* linesOf(path: string, terminal: Terminal, rows: () => number): AsyncGenerator<Line[]> {
  const { stream, length } = openStream(path, terminal.stdin);
  const advance = terminal.progress.step('Restoring', length);
  async function* counted(): AsyncGenerator<Buffer> {
    let done = 0;
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      yield chunk;
      advance(length === undefined ? rows() : (done += chunk.length));
    }
  }
  try {
    let bytes = await readBytes(path, counted(), length);
    if (bytes.head.toString('hex', 0, 2) === GZIP_MAGIC)
      bytes = await readBytes(path, gunzip(bytes.chunks), undefined);
    if (bytes.head.toString('latin1', 0, DATABASE_MAGIC.length) === DATABASE_MAGIC) {
      throw new InputError(
        'The input is a database, not a dump. A backup can be opened as it is. To put a copy of it in place, ' +
          'run aulid backup BACKUP FILE.',
      );
    }
    const decoder = new Decoder(bytes.head, 'utf8', { hasOption: false });
    yield* readLines(bytes.chunks, decoder, { maxLineBytes: MAX_DUMP_LINE_BYTES });
  } finally {
    stream.destroy();
  }
}
