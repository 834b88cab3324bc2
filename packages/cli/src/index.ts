import { AulidError } from 'aulid';
import { Command, CommanderError } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { addBackup } from './commands/backup.ts';
import { addCheck } from './commands/check.ts';
import { addCompact } from './commands/compact.ts';
import { addCompare } from './commands/compare.ts';
import { addCount } from './commands/count.ts';
import { addDelete } from './commands/delete.ts';
import { addDrop } from './commands/drop.ts';
import { addDump } from './commands/dump.ts';
import { addExplain } from './commands/explain.ts';
import { addExplore } from './commands/explore.ts';
import { addGet } from './commands/get.ts';
import { addLoad } from './commands/load.ts';
import { addPut } from './commands/put.ts';
import { addRestore } from './commands/restore.ts';
import { addSalvage } from './commands/salvage.ts';
import { addScan } from './commands/scan.ts';
import { addStats } from './commands/stats.ts';
import { addUpgrade } from './commands/upgrade.ts';
import { InputError, codeOf, messageOf } from './errors.ts';
import { refuseMangledArguments } from './input/arguments.ts';
import { escapeText } from './output/escape.ts';
import { EXIT, type Streams, Terminal } from './output/terminal.ts';
import { URL_COMMANDS, isUrl } from './storage/remote-file.ts';

const COMMANDS = [
  addLoad,
  addGet,
  addPut,
  addDelete,
  addDrop,
  addScan,
  addCount,
  addExplain,
  addStats,
  addExplore,
  addCheck,
  addCompact,
  addBackup,
  addDump,
  addRestore,
  addUpgrade,
  addSalvage,
  addCompare,
];

const EPILOGUE = `
Examples:
  aulid load users.aulid users.csv --key id
  aulid get users.aulid 1042
  aulid scan users.aulid --from 1000 --limit 20
  aulid help load

Exit codes: 0 success, 1 not found, a failed check or an incomplete salvage, 2 any other error.`;

/** Runs one command line and returns its exit code. It never throws, and never ends the process. */
export async function run(args: string[], streams: Streams): Promise<number> {
  const terminal = new Terminal(streams);
  let help = '';
  const program = new Command('aulid')
    .description('Ordered keys and their values, in a file on disk.')
    // With a short flag, a value such as "-Very cold" would print the version and store nothing.
    .version(manifest.version, '--version')
    .option('--json', 'print JSON, with 64-bit integers as strings')
    .on('option:json', () => (terminal.isJson = true))
    .addHelpText('after', EPILOGUE)
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      writeOut: (text) => (help += text),
      writeErr: (text) => streams.stderr.write(escapeText(text)),
      outputError: () => undefined,
    })
    .hook('preAction', () => refuseMangledArguments(args))
    .hook('preAction', (_, command) => refuseUrl(command))
    .hook('preAction', (_, command) => dropFinalSlash(command))
    .exitOverride();
  for (const add of COMMANDS) add(program, terminal);

  try {
    await program.parseAsync(args, { from: 'user' }).catch((error: unknown) => {
      if (!(error instanceof CommanderError && error.exitCode === 0)) throw error;
      return terminal.write(help);
    });
    return terminal.exitCode;
  } catch (error) {
    // The reader has all that it wanted, as in `aulid scan | head`.
    if (codeOf(error) === 'EPIPE') return terminal.exitCode;
    // Without a command, the help has been printed in place of a message.
    if (codeOf(error) !== 'commander.help') terminal.fail(...describeError(error));
    return EXIT.error;
  }
}

function refuseUrl(command: Command): void {
  if (!isUrl(command.args[0] ?? '') || URL_COMMANDS.includes(command.name())) return;
  throw new InputError(
    `${command.name()} needs a local file. These commands take a URL: ${URL_COMMANDS.join(', ')}.`,
  );
}

/** As in `openDatabase`, `name/` is the file `name`. */
function dropFinalSlash({ registeredArguments, processedArgs }: Command): void {
  for (const [at, argument] of registeredArguments.entries()) {
    const path: unknown = processedArgs[at];
    if (['file', 'copy'].includes(argument.name()) && typeof path === 'string' && !isUrl(path))
      processedArgs[at] = path.replace(/(?<=[^/])(\/\.?)+$/, '');
  }
}

function describeError(error: unknown): [code: string, message: string] {
  if (error instanceof CommanderError) {
    return ['USAGE', `${error.message.replace(/^error: /, '').replaceAll('\n', ' ')} (see aulid --help)`];
  }
  if (error instanceof AulidError && error.code === 'LOCKED') {
    // The library's message ends in advice for programs.
    return [
      error.code,
      error.message.replace(
        /Close that handle.*/,
        'Try again when that writer is done, or wait for it with --lock-timeout.',
      ),
    ];
  }
  return [error instanceof InputError ? 'INVALID_INPUT' : (codeOf(error) ?? 'INTERNAL'), messageOf(error)];
}
