import type { Command } from 'commander';
import { quote } from '../errors.ts';
import type { Terminal } from '../output/terminal.ts';
import { type LockWait, changeDatabase, noCollectionError } from '../storage/index-file.ts';
import { defineFileCommand, lockTimeoutOption } from './options.ts';

interface DropOptions extends LockWait {
  index: string;
  by?: string;
}

export function addDrop(program: Command, terminal: Terminal): void {
  defineFileCommand(program, 'drop', 'Remove an index or a collection, or one index of a collection.', [
    'aulid drop shop.aulid --index old-orders',
    'aulid drop shop.aulid --index users --by city',
  ])
    .argument('<file>', 'the database file')
    .requiredOption('--index <name>', 'the index or the collection')
    .option('--by <name>', 'remove only this index of the collection')
    .addOption(lockTimeoutOption())
    .action(async (file: string, options: DropOptions) => {
      const { index, by } = options;
      const dropped = await changeDatabase(file, options, (database) => {
        if (by === undefined) return database.drop(index);
        if (database.collections().includes(index)) return database.collection(index).dropIndex(by);
        if (database.names().includes(index)) throw noCollectionError(index);
        return false;
      });
      const what = by === undefined ? quote(index) : `index ${quote(by)} of ${quote(index)}`;
      if (!dropped) return terminal.notFound({ dropped, index, by }, `Not found: ${file} has no ${what}.`);
      return terminal.result({ dropped, index, by }, [
        `Dropped ${what}. To shrink the file, run aulid compact.`,
      ]);
    });
}
