import { AulidError } from 'aulid';
import type { Command } from 'commander';
import { codeOf, messageOf } from '../errors.ts';
import { formatBytes, plural } from '../output/figures.ts';
import type { Terminal } from '../output/terminal.ts';
import { type IndexChoice, chosenIndexes, fileBytes, withDatabase } from '../storage/index-file.ts';
import { onSignal } from '../storage/signals.ts';
import { defineCommand, tuningOption } from './options.ts';

interface BackupOptions extends IndexChoice {
  overwrite?: boolean;
  tuning?: 'default' | 'one-read' | 'paper';
}

export function addBackup(program: Command, terminal: Terminal): void {
  defineCommand(
    program,
    'backup',
    'Copy the latest commit of a file, with all of its indexes, while it is in use.',
    [
      'aulid backup users.aulid users-monday.aulid',
      'aulid backup users.aulid /mnt/spare/users.aulid --overwrite',
      'aulid backup users.aulid published.aulid --tuning one-read',
    ],
  )
    .argument('<file>', 'the database file')
    .argument('<copy>', 'the file to create')
    .option('--overwrite', 'replace the copy if it exists')
    .addOption(tuningOption("new settings for the copy's indexes"))
    .action(async (file: string, copy: string, options: BackupOptions) => {
      const advance = terminal.progress.step('Copying', 1);
      const interruption = new AbortController();
      let pairs = 0;
      let otherIndexes = 0;
      const backup = withDatabase(file, { readOnly: true, poolPages: 0 }, (database) => {
        if (options.index !== undefined)
          otherIndexes = database.names().length - chosenIndexes(database, options).length;
        return database.backup(copy, {
          overwrite: options.overwrite,
          tuning: options.tuning,
          signal: interruption.signal,
          onProgress(progress) {
            pairs = progress.pairs;
            advance(pairs / Math.max(progress.totalPairs, 1));
          },
        });
      });
      const stopWatching = onSignal(() => (interruption.abort(), backup));
      await backup.finally(stopWatching).catch((error: unknown) => {
        if (codeOf(error) !== 'ALREADY_EXISTS') throw error;
        throw new AulidError('ALREADY_EXISTS', messageOf(error).replace(/\.$/, ', or give --overwrite.'));
      });
      const bytes = fileBytes(copy);
      await terminal.result({ copy, pairs, fileBytes: bytes }, [
        `Copied ${plural(pairs, 'pair')} to ${copy}, in ${formatBytes(bytes)}.`,
        ...(otherIndexes > 0 ? ['The copy also has every other index of the file, despite --index.'] : []),
      ]);
    });
}
