import { AulidError, type Database } from 'aulid';
import type { Command } from 'commander';
import { codeOf, messageOf } from '../errors.ts';
import { formatBytes, plural } from '../output/figures.ts';
import type { Advance } from '../output/progress.ts';
import type { Terminal } from '../output/terminal.ts';
import { type IndexChoice, chosenNames, fileBytes, withDatabase } from '../storage/index-file.ts';
import { onSignal } from '../storage/signals.ts';
import { defineCommand, tuningOption } from './options.ts';

interface BackupOptions extends IndexChoice {
  overwrite?: boolean | undefined;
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
      let otherIndexes = 0;
      const pairs = await withDatabase(file, { readOnly: true, poolPages: 0 }, (database) => {
        if (options.index !== undefined)
          otherIndexes = database.names().length - chosenNames(database, options).length;
        return backUp(database, copy, options, advance);
      });
      const bytes = fileBytes(copy);
      await terminal.result({ copy, pairs, fileBytes: bytes }, [
        `Copied ${plural(pairs, 'pair')} to ${copy}, in ${formatBytes(bytes)}.`,
        ...(otherIndexes > 0 ? ['The copy also has every other index of the file, despite --index.'] : []),
      ]);
    });
}

/** Returns the number of pairs. A signal ends it, and leaves no copy. */
export async function backUp(
  database: Database,
  copy: string,
  { overwrite, tuning }: BackupOptions,
  advance: Advance,
): Promise<number> {
  const interruption = new AbortController();
  let pairs = 0;
  const backup = database.backup(copy, {
    overwrite,
    tuning,
    signal: interruption.signal,
    onProgress(progress) {
      pairs = progress.pairs;
      advance(pairs / Math.max(progress.totalPairs, 1));
    },
  });
  const stopWatching = onSignal(() => (interruption.abort(), backup));
  await backup.finally(stopWatching).catch((error: unknown) => {
    if (codeOf(error) !== 'ALREADY_EXISTS') throw error;
    throw new AulidError('ALREADY_EXISTS', messageOf(error).replace(/\.$/, ', or give --overwrite.'));
  });
  return pairs;
}
