import { basename } from 'node:path';
import { serveExplorer } from '@aulid/explorer';
import { openDatabase } from 'aulid';
import { type Command, InvalidArgumentError } from 'commander';
import { codeOf, InputError } from '../errors.ts';
import type { Terminal } from '../output/terminal.ts';

const MAX_PORT = 65_535;

export function addExplore(program: Command, terminal: Terminal): void {
  program
    .command('explore')
    .description('Serve a read-only page that shows the indexes, their keys and their lookups.')
    .argument('<file>', 'the database file')
    .option('--port <number>', 'the port on 127.0.0.1 (default: any free one)', portNumber)
    .addHelpText('after', '\nExamples:\n  aulid explore users.aulid')
    .action(async (file: string, { port }: { port?: number }) => {
      const database = openDatabase(file, { readOnly: true });
      const { url } = await serveExplorer(database, { name: basename(file), port }).catch(
        (error: unknown) => {
          database.close();
          if (codeOf(error) !== 'EADDRINUSE') throw error;
          throw new InputError(`Port ${port} is in use. Leave out --port to get a free one.`);
        },
      );
      // The server keeps the process alive until a signal ends it.
      await terminal.result({ url }, [url]);
      terminal.note('Open this address in a browser. Press Ctrl+C to stop.');
    });
}

function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= MAX_PORT) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number up to ${MAX_PORT}.`);
}
