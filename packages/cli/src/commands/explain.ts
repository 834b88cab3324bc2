import { type ExplainStep, fileBackend } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import type { Command } from 'commander';
import { InputError } from '../errors.ts';
import { plural } from '../output/figures.ts';
import { keyJson, keyText } from '../output/pairs.ts';
import { EXIT, type Terminal } from '../output/terminal.ts';
import type { Key } from '../parse/keys.ts';
import { parseKeyArgument } from '../parse/notation.ts';
import { type IndexChoice, readIndex } from '../storage/index-file.ts';
import { RecordOrder } from '../storage/record-order.ts';
import { FILE_OR_URL_HELP, type QueriedIndex, isUrl, queryIndex } from '../storage/remote-file.ts';
import { KEY_HELP, defineCommand } from './options.ts';

/** A large value has thousands of overflow pages, which would bury the path. */
const DRAWN_STEPS = 12;

/** --json keeps the library's names, which are the paper's. */
const STEP_NAMES: Partial<Record<string, string>> = {
  metanode: 'table of roots',
  mixed: 'inner page of a learned node',
  'packed-array': 'inner page with a short list',
  'two-layer': 'inner page of a small tree',
  overflow: 'page of a large value',
};

export function addExplain(program: Command, terminal: Terminal): void {
  defineCommand(program, 'explain', 'Show the pages that a lookup reads, and why.', [
    'aulid explain users.aulid 1042',
  ])
    .argument('<file>', FILE_OR_URL_HELP)
    .argument('<key>', KEY_HELP)
    .action((file: string, argument: string, options: IndexChoice) => {
      if (isUrl(file)) return queryIndex(file, options, (index) => explain(terminal, index, argument));
      const backend = countBlocks(fileBackend(file));
      return readIndex(backend, { ...options, poolPages: 0 }, (index) =>
        explain(terminal, index, argument, (key) => backend.measure(() => index.get(key)).reads),
      );
    });
}

/** Without `measureBlocks`, the blocks are the pages on the path. */
async function explain(
  terminal: Terminal,
  index: QueriedIndex,
  argument: string,
  measureBlocks?: (key: Key) => number,
): Promise<void> {
  if (index instanceof RecordOrder)
    throw new InputError('explain is for plain indexes, and this is a collection.');
  const key = parseKeyArgument(argument, index.format.keys);
  const { found, steps } = await index.explain(key);
  const blocks = measureBlocks?.(key) ?? steps.filter(({ page }) => page !== undefined).length;
  if (!found) terminal.exitCode = EXIT.negative;
  return terminal.result(
    { key: keyJson(key), found, blocks, steps: steps.map((step) => ({ ...step, page: step.page ?? null })) },
    [
      `get ${keyText(key)}`,
      ...draw(steps),
      `${found ? 'Found' : 'Not found'}, in ${plural(blocks, 'block read')}.`,
    ],
  );
}

function draw(steps: ExplainStep[]): string[] {
  const labels = steps
    .slice(0, DRAWN_STEPS)
    .map(
      ({ kind, page, reason, prediction }) =>
        `${prediction ? 'one-read models' : (STEP_NAMES[kind] ?? kind)} (${page === undefined ? 'in memory' : `page ${page}`}): ${reason}`,
    );
  if (steps.length > DRAWN_STEPS) labels.push(`and ${plural(steps.length - DRAWN_STEPS, 'more page')}`);
  return labels.map((label, depth) => `${'   '.repeat(depth)}└─ ${label}`);
}
