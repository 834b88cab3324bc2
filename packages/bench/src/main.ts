import { Command } from 'commander';
import { growthCommand } from './growth/command.ts';
import { levelCommand } from './level/command.ts';
import { oneReadCommand } from './one-read/command.ts';
import { pairedCommand } from './paired/command.ts';
import { paperCommand } from './paper/command.ts';
import { peersCommand } from './peers/command.ts';
import { preloadCommand } from './preload/command.ts';
import { recordsCommand } from './records/command.ts';
import { remoteCommand } from './remote/command.ts';
import { readersCommand } from './readers/command.ts';
import { scaleCommand } from './scale/command.ts';
import { serviceCommand } from './service/command.ts';
import { sharedCommand } from './shared/command.ts';
import { sizesCommand } from './sizes/command.ts';
import { webCommand } from './web/command.ts';

const program = new Command('pnpm bench')
  .description("AULID's benchmarks")
  .addCommand(growthCommand())
  .addCommand(levelCommand())
  .addCommand(oneReadCommand())
  .addCommand(pairedCommand())
  .addCommand(paperCommand())
  .addCommand(peersCommand())
  .addCommand(preloadCommand())
  .addCommand(recordsCommand())
  .addCommand(remoteCommand())
  .addCommand(readersCommand())
  .addCommand(scaleCommand())
  .addCommand(serviceCommand())
  .addCommand(sharedCommand())
  .addCommand(sizesCommand())
  .addCommand(webCommand());

try {
  await program.parseAsync();
} catch (error) {
  program.error(`error: ${(error as Error).message}`);
}
