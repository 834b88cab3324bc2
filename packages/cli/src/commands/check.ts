import type { Command } from 'commander';
import { codeOf, messageOf } from '../errors.ts';
import { plural } from '../output/figures.ts';
import { EXIT, type Terminal } from '../output/terminal.ts';
import { type IndexChoice, chosenIndexes, fileBytes, withDatabase } from '../storage/index-file.ts';
import { watchedFile } from '../storage/watched-file.ts';
import { defineCommand } from './options.ts';

/** These are findings about an index. Any other error means that it could not be checked. */
const DAMAGE = ['CORRUPT', 'UNCLEAN', 'FOREIGN_LOG'];

export function addCheck(program: Command, terminal: Terminal): void {
  defineCommand(program, 'check', 'Read every page and verify all indexes, or the one that is named.', [
    'aulid check users.aulid',
  ])
    .argument('<file>', 'the database file')
    .action(async (file: string, options: IndexChoice) => {
      const backend = watchedFile(file, terminal.progress.step('Checking', fileBytes(file)));
      try {
        const indexes = await withDatabase(backend, { readOnly: true }, (database) => {
          if (options.index === undefined) database.check();
          const chosen = chosenIndexes(database, options);
          if (options.index !== undefined) chosen[0][1].check();
          return chosen.map(([name, index]) => ({ name, pairs: index.count() }));
        });
        const pairs = indexes.reduce((sum, index) => sum + index.pairs, 0);
        const subject = options.index === undefined ? file : `the index ${options.index} of ${file}`;
        const listed = indexes.length > 1 ? indexes : [];
        await terminal.result({ ok: true, pairs, ...(listed.length > 0 && { indexes }) }, [
          `OK: ${subject} is intact and holds ${plural(pairs, 'pair')}.`,
          ...listed.map((index) => `  ${index.name}: ${plural(index.pairs, 'pair')}`),
        ]);
      } catch (error) {
        const [code = '', message] = [codeOf(error), messageOf(error)];
        if (!DAMAGE.includes(code)) throw error;
        terminal.exitCode = EXIT.negative;
        terminal.note(`aulid: ${message}`);
        await terminal.result({ ok: false, error: { code, message } }, [`FAILED: ${file} is damaged.`]);
      }
    });
}
