// All that the page asks of a file. Arguments and results are JSON, and keys are text. So the same code can answer within
// the page, for a dropped file or a URL, and on the server of `aulid explore`.
import type { ExplainStep } from './api.ts';
import { placesOf } from './axis.ts';
import { keyText, parseKey } from './keys.ts';
import { listTables, openTable, type AnyDatabase, type Table, type TableName } from './tables.ts';
import { valueText } from './values.ts';

export const PAGE_ROWS = 20;
const SAMPLED_KEYS = 129;
const ROW_CHARACTERS = 300;
const VALUE_CHARACTERS = 10_000;
/** A large value has thousands of overflow pages. */
const MAX_STEPS = 12;

export interface Query {
  /** Both bounds are included. */
  readonly from?: string | undefined;
  readonly to?: string | undefined;
  readonly reverse?: boolean;
  /** How many rows to pass over. A page can end among rows that have one key. */
  readonly offset?: number;
}

export interface Rows {
  readonly rows: { key: string; value: string }[];
  /** The query for the page that follows, if there is one. */
  readonly next?: Query;
}

export interface Lookup {
  readonly key: string;
  /** Missing if the key is not there. */
  readonly value?: string;
  readonly blocks: number;
  /** The first of them. */
  readonly steps: ExplainStep[];
  readonly stepsLeftOut: number;
}

export interface Spread {
  /** Keys at about even ranks, in order. */
  readonly points: { key: string; place: number; blocks: number; part: number | undefined }[];
  /** How many models the router has. Without any, a point's `part` is the first page of the router that it reads. */
  readonly models: number | undefined;
  readonly hasRuns: boolean;
}

export interface Source {
  contents(): Promise<{ name: string; fileVersion: number; tables: TableName[] }>;
  summary(table: TableName): Promise<{ count: number; traits: string[] }>;
  browse(table: TableName, query: Query): Promise<Rows>;
  lookUp(table: TableName, key: string): Promise<Lookup>;
  spread(table: TableName): Promise<Spread>;
}

export function sourceOf(database: AnyDatabase, name: string): Source {
  const using =
    <Argument, Result>(action: (table: Table, argument: Argument) => Promise<Result>) =>
    async (table: TableName, argument?: Argument) =>
      action(await openTable(database, table), argument as Argument);
  return {
    contents: async () => ({ name, fileVersion: database.fileVersion, tables: await listTables(database) }),
    summary: using(async (table) => ({ count: await table.count(), traits: table.traits })),
    browse: using(browse),
    lookUp: using(lookUp),
    spread: using(spread),
  };
}

async function browse(table: Table, query: Query): Promise<Rows> {
  const { from, to, reverse = false, offset = 0 } = query;
  const [gte, lte] = [from, to].map((bound) =>
    bound === undefined ? undefined : parseKey(bound, table.keys),
  );
  const rows: Rows['rows'] = [];
  for await (const [stored, value] of table.range({ gte, lte, reverse, offset, limit: PAGE_ROWS + 1 })) {
    const key = keyText(stored);
    if (rows.length < PAGE_ROWS) {
      rows.push({ key, value: valueText(value, ROW_CHARACTERS) });
      continue;
    }
    const start = reverse ? 'to' : 'from';
    const seen = rows.filter((row) => row.key === key).length + (query[start] === key ? offset : 0);
    return { rows, next: { ...query, [start]: key, offset: seen } };
  }
  return { rows };
}

async function lookUp(table: Table, text: string): Promise<Lookup> {
  const key = parseKey(text, table.keys);
  const { steps } = await table.explain(key as never);
  const path = {
    key: keyText(key),
    blocks: blocksOf(steps),
    steps: steps.slice(0, MAX_STEPS),
    stepsLeftOut: Math.max(steps.length - MAX_STEPS, 0),
  };
  for await (const [, value] of table.range({ gte: key, lte: key, limit: 1 }))
    return { ...path, value: valueText(value, VALUE_CHARACTERS) };
  return path;
}

async function spread(table: Table): Promise<Spread> {
  const keys = await table.sample(SAMPLED_KEYS);
  const places = placesOf(keys, table.keys);
  const paths = await Promise.all(keys.map(async (key) => (await table.explain(key as never)).steps));
  const models = paths.find(([first]) => first.prediction)?.[0].prediction?.groups;
  const partOf = (steps: ExplainStep[]): number | undefined => {
    if (models !== undefined) return steps[0].prediction?.group;
    const first = steps.find(({ page }) => page !== undefined);
    return first?.kind === 'leaf' ? undefined : first?.page;
  };
  const points = keys.map((key, at) => ({
    key: keyText(key),
    place: places[at],
    blocks: blocksOf(paths[at]),
    part: partOf(paths[at]),
  }));
  return { points, models, hasRuns: table.hasRuns };
}

function blocksOf(steps: ExplainStep[]): number {
  return steps.filter(({ page }) => page !== undefined).length;
}
