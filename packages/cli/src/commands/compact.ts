import type { FillOptions } from 'aulid';
import type { Command } from 'commander';
import { formatBytes } from '../output/figures.ts';
import type { Terminal } from '../output/terminal.ts';
import {
  type IndexChoice,
  type LockWait,
  changeDatabase,
  chosenIndexes,
  fileBytes,
} from '../storage/index-file.ts';
import { watchedFile } from '../storage/watched-file.ts';
import { defineCommand, fillOption, lockTimeoutOption } from './options.ts';

export function addCompact(program: Command, terminal: Terminal): void {
  defineCommand(program, 'compact', 'Rewrite a file densely, with all of its indexes, and shrink it.', [
    'aulid compact users.aulid',
    'aulid compact users.aulid --fill 0.9',
  ])
    .argument('<file>', 'the database file')
    .addOption(fillOption(1))
    .addOption(lockTimeoutOption())
    .action(async (file: string, options: FillOptions & IndexChoice & LockWait) => {
      const bytesBefore = fileBytes(file);
      const backend = watchedFile(file, terminal.progress.step('Compacting', bytesBefore));
      const pairs = await changeDatabase(
        file,
        options,
        (database) => {
          const total = chosenIndexes(database, options).reduce((sum, [, index]) => sum + index.count(), 0);
          // Once a collection has been opened, compact also removes the records that have expired.
          for (const name of database.collections()) database.collection(name);
          database.compact({ fill: options.fill });
          return total;
        },
        backend,
      );
      const bytesAfter = fileBytes(file);
      await terminal.result({ pairs, bytesBefore, bytesAfter }, [
        `Compacted ${file} from ${formatBytes(bytesBefore)} to ${formatBytes(bytesAfter)}.`,
      ]);
    });
}
