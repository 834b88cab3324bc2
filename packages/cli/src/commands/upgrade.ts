import { upgrade } from 'aulid';
import type { Command } from 'commander';
import { formatBytes } from '../output/figures.ts';
import type { Terminal } from '../output/terminal.ts';
import {
  type IndexChoice,
  type LockWait,
  chosenNames,
  fileBytes,
  withDatabase,
} from '../storage/index-file.ts';
import { defineCommand, lockTimeoutOption } from './options.ts';

export function addUpgrade(program: Command, terminal: Terminal): void {
  defineCommand(
    program,
    'upgrade',
    'Convert a version 1 file to version 2, in place. The first release cannot open the result.',
    ['aulid upgrade users.aulid'],
  )
    .argument('<file>', 'the database file')
    .addOption(lockTimeoutOption())
    .action(async (file: string, options: IndexChoice & LockWait) => {
      if (options.index !== undefined) {
        await withDatabase(file, { readOnly: true }, (database) => chosenNames(database, options));
      }
      const bytesBefore = fileBytes(file);
      const advance = terminal.progress.step('Upgrading', 1);
      const upgraded = upgrade(file, {
        lockTimeout: options.lockTimeout,
        onProgress: ({ pairs, totalPairs }) => advance(pairs / totalPairs),
      });
      const bytesAfter = fileBytes(file);
      await terminal.result({ upgraded, fileVersion: 2, bytesBefore, bytesAfter }, [
        upgraded
          ? `Upgraded ${file} to version 2, from ${formatBytes(bytesBefore)} to ${formatBytes(bytesAfter)}.`
          : `${file} already has version 2.`,
      ]);
    });
}
