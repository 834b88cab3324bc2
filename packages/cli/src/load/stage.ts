import { keyEncoding } from '@aulid/core';
import type { AnyKeyType, AnyValueType } from 'aulid';
import { InputError } from '../errors.ts';
import { openStream, readBytes } from '../input/bytes.ts';
import { detectSource } from '../input/detect.ts';
import { sample } from '../input/peek.ts';
import type { Entry, InputOptions, Source, Stray } from '../input/source.ts';
import { plural } from '../output/figures.ts';
import type { Terminal } from '../output/terminal.ts';
import { type KeyStyle, storedType, typeText } from '../parse/keys.ts';
import type { ExternalSort } from '../sort/external-sort.ts';
import { NestedBlocks } from './nested-blocks.ts';
import { type Plan, makePlan } from './plan.ts';
import { Strays } from './strays.ts';

const PADDINGS: Partial<Record<string, RegExp>> = { uint64: /^0\d/, int64: /^0\d/, float64: /^0\d|\.\d+0$/ };

/** An input that has been read in full, found valid, and sorted. */
export interface Staged extends Pick<Source, 'unit' | 'keyWithTime' | 'lateEnding'> {
  sort: ExternalSort;
  records: number;
  /** The rows that --skip-invalid left out. */
  invalid: Pick<Strays, 'count' | 'examples'>;
  comments: number;
  /** Whether some number among the keys has a zero that it loses, as 01234 and 1.10 have. */
  hasPaddedKeys: boolean;
  keys: AnyKeyType;
  values: AnyValueType;
  /** Whether the keys were written as addresses. */
  ipv4: boolean;
  description: Source['description'] & { encoding?: string };
}

/** Reads a file, or standard input for "-", into `sort`. It touches no index. */
export async function stage(
  input: string,
  options: InputOptions,
  sort: ExternalSort,
  terminal: Terminal,
): Promise<Staged> {
  if (options.values === 'structured')
    throw new InputError(
      'Structured values cannot be loaded. Use --values json, or aulid restore for a dump.',
    );
  const { stream, length } = openStream(input, terminal.stdin);
  let bytesRead = 0;
  async function* counted(): AsyncGenerator<Buffer> {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      bytesRead += chunk.length;
      yield chunk;
    }
  }

  let blocks: NestedBlocks | undefined;
  try {
    const source = await detectSource(await readBytes(input, counted(), length), options, sort.directory);
    const [first, batches] = await sample(source.batches, (entry) =>
      isEntry(entry) ? String(entry.value).length : 0,
    );
    const plan = await makePlan(first.filter(isEntry), source, options);
    const description = describe(source, plan, options);
    if (first.length > 0) {
      terminal.note(`Input:  ${description.format}`);
      terminal.note(`Keys:   ${typeText(plan.keys)}, from ${description.key}`);
      terminal.note(`Values: ${plan.values}, from ${description.value}`);
      if (mayBeSerialDays(first, plan, description)) {
        terminal.warn("If these keys are a spreadsheet's serial days, load them with --date-format excel.");
      }
    }

    const keys = storedType(plan.keys);
    const { encode } = keyEncoding(keys);
    const strays = new Strays(source, plan, options.skipInvalid === true);
    blocks = NestedBlocks.forKeys(plan.keys, sort.directory);
    const padding = PADDINGS[String(plan.keys)];
    let hasPaddedKeys = false;
    function add(entry: Entry | Stray): void {
      if (!isEntry(entry)) return strays.meet(entry, entry.fault);
      if (typeof entry.key === 'string' && padding?.test(entry.key)) hasPaddedKeys = true;
      let key;
      try {
        key = plan.keyOf(entry);
        const bytes = encode(key);
        sort.add(bytes, entry.place, plan.payloadOf(entry, key));
        blocks?.add(entry, bytes);
      } catch (error) {
        strays.meet(entry, error, key === undefined ? entry.key : undefined);
      }
    }

    const advance = terminal.progress.step('Reading', length);
    let rows = 0;
    for await (const batch of batches) {
      for (const entry of batch) add(entry);
      rows += batch.length;
      advance(length === undefined ? rows : bytesRead);
    }

    const records = rows - strays.count;
    const encoding = source.encoding?.();
    if (encoding !== undefined && encoding !== 'UTF-8') terminal.note(`The text was read as ${encoding}.`);
    const comments = source.comments?.() ?? 0;
    if (comments > 0) terminal.note(`Left out ${plural(comments, 'comment')}.`);
    for (const line of strays.report(records)) terminal.note(line);
    const nesting = blocks?.report(sort, source.unit);
    if (nesting !== undefined) terminal.warn(nesting);
    return {
      sort,
      records,
      invalid: { count: strays.count, examples: strays.examples },
      comments,
      hasPaddedKeys,
      unit: source.unit,
      keyWithTime: source.keyWithTime,
      lateEnding: source.lateEnding,
      keys,
      values: plan.values,
      ipv4: plan.keys === 'ipv4',
      description: { ...description, ...(encoding && { encoding }) },
    };
  } finally {
    stream.destroy();
    blocks?.close();
  }
}

/** They are sound numbers too, so only the column's name hints at it. The range is that of 1954 to 2064. */
function mayBeSerialDays(
  sample: (Entry | Stray)[],
  { style }: Plan,
  { key }: Source['description'],
): boolean {
  const isSerial = (entry: Entry): boolean => Number(entry.key) > 20_000 && Number(entry.key) < 60_000;
  const isInferred = !Array.isArray(style) && !style.declared;
  return isInferred && /date|day|time/i.test(key) && sample.filter(isEntry).every(isSerial);
}

function isEntry(entry: Entry | Stray): entry is Entry {
  return 'key' in entry;
}

function describe(
  { description }: Source,
  { style }: Plan,
  { offsets }: InputOptions,
): Source['description'] {
  const dateFormat = dateFormatOf(style);
  const readAs = dateFormat === undefined ? '' : `, read as ${dateFormat}`;
  return { ...description, key: description.key + readAs, ...(offsets && { value: 'byte offsets' }) };
}

function dateFormatOf(style: KeyStyle): string | undefined {
  return Array.isArray(style) ? style.map(dateFormatOf).find(Boolean) : style.dateFormat;
}
