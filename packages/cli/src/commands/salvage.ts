import { type AnyKeyType, type Bounds, type SalvagedIndex, type SalvageReport, salvage } from 'aulid';
import type { Command } from 'commander';
import { InputError, quote } from '../errors.ts';
import { type FormatOptions, targetOf } from '../load/load.ts';
import { plural } from '../output/figures.ts';
import { keyJson, keyText } from '../output/pairs.ts';
import { EXIT, type Terminal } from '../output/terminal.ts';
import type { Key } from '../parse/keys.ts';
import { VALUE_TYPES } from '../parse/values.ts';
import { choice, defineCommand, keyType } from './options.ts';

/** The flags of `scan` that select each bound. */
const FLAGS = { gte: 'from', gt: 'after', lte: 'to', lt: 'before' } as const;
const LISTED_PAGES = 20;

export function addSalvage(program: Command, terminal: Terminal): void {
  defineCommand(
    program,
    'salvage',
    'Copy all that is sound in a damaged file, with all of its indexes, to a new file.',
    [
      'aulid salvage users.aulid rescued.aulid',
      'aulid salvage old.aulid rescued.aulid --keys date --values json',
    ],
  )
    .argument('<file>', 'the damaged file, which is not changed')
    .argument('<copy>', 'the file to create')
    .optionsGroup('For a version 1 file whose header is lost:')
    .option('--keys <type>', 'the type of the keys', keyType)
    .addOption(choice('--values <type>', 'the type of the values', VALUE_TYPES))
    .option('--duplicates', 'a key can have several values')
    .action(async (file: string, copy: string, options: FormatOptions) => {
      const { keys, values, duplicates } = targetOf(options);
      const report = salvage(file, copy, { keys, values, duplicates });
      const { damagedPages, warnings } = report;
      const indexes = report.indexes.filter(({ name }) => name === (options.index ?? name));
      if (options.index !== undefined && indexes.length === 0) {
        throw new InputError(`The copy ${copy} was made, but it has no index ${quote(options.index)}.`);
      }
      const incomplete = report.indexes.filter(({ lost, uncertain }) => lost.length + uncertain.length > 0);
      const complete = warnings.length === 0 && incomplete.length === 0;
      const unlisted = incomplete.filter((index) => !indexes.includes(index));
      if (!complete) terminal.exitCode = EXIT.negative;
      await terminal.result({ copy, complete, indexes: indexes.map(indexJson), damagedPages, warnings }, [
        ...indexes.flatMap(indexLines),
        ...unlisted.map(({ name }) => `Index ${name} is incomplete. Leave out --index to see how.`),
        ...damageLines(report),
        complete ? `${copy} holds every pair.` : `${copy} holds what could be saved.`,
      ]);
    });
}

function flagsOf(bounds: Bounds<AnyKeyType>): [flag: string, key: Key][] {
  return Object.entries(FLAGS).flatMap(([bound, flag]) => {
    const key = bounds[bound as keyof typeof FLAGS] as Key | undefined;
    return key === undefined ? [] : [[flag, key] as [string, Key]];
  });
}

function indexJson({ name, pairs, lost, uncertain }: SalvagedIndex): object {
  const rangeJson = (bounds: Bounds<AnyKeyType>): object =>
    Object.fromEntries(flagsOf(bounds).map(([flag, key]) => [flag, keyJson(key)]));
  return { name, pairs, lost: lost.map(rangeJson), uncertain: uncertain.map(rangeJson) };
}

function indexLines({ name, pairs, lost, uncertain }: SalvagedIndex): string[] {
  const rangeText = (bounds: Bounds<AnyKeyType>): string =>
    flagsOf(bounds)
      .map(([flag, key]) => `${flag} ${keyText(key)}`)
      .join(', ') || 'anywhere';
  return [
    `Index ${name}: saved ${plural(pairs, 'pair')}.`,
    ...lost.map((bounds) => `  Lost keys: ${rangeText(bounds)}`),
    ...uncertain.map((bounds) => `  May hold deleted pairs or older values: ${rangeText(bounds)}`),
  ];
}

function damageLines({ damagedPages, warnings }: SalvageReport): string[] {
  const listed =
    damagedPages.slice(0, LISTED_PAGES).join(', ') + (damagedPages.length > LISTED_PAGES ? ' and more' : '');
  return [
    ...(damagedPages.length > 0 ? [`${plural(damagedPages.length, 'damaged page')}: ${listed}`] : []),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
}
