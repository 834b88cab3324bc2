import type { Command } from 'commander';
import type { Terminal } from '../output/terminal.ts';
import { FILE_OR_URL_HELP, queryIndex } from '../storage/remote-file.ts';
import { type BoundOptions, addBoundOptions, parseBounds } from './bounds.ts';
import { byOption, defineCommand } from './options.ts';

export function addCount(program: Command, terminal: Terminal): void {
  const command = defineCommand(program, 'count', 'Count the pairs of an index, or of a range of keys.', [
    'aulid count users.aulid',
    'aulid count events.aulid --from 2025-01-01 --before 2025-02-01',
    'aulid count shop.aulid --index by-email --prefix ada@',
  ]).argument('<file>', FILE_OR_URL_HELP);

  addBoundOptions(command)
    .addOption(byOption())
    .action(async (file: string, options: BoundOptions) => {
      const count = await queryIndex(file, options, (index) =>
        index.count(parseBounds(options, index.format.keys)),
      );
      await terminal.result({ count }, [String(count)]);
    });
}
