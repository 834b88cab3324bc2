import { type Collection, memoryBackend } from 'aulid';
import type { Command } from 'commander';
import { InputError } from '../errors.ts';
import { openStream } from '../input/bytes.ts';
import { type FormatOptions, targetOf } from '../load/load.ts';
import { keyJson, keyText } from '../output/pairs.ts';
import type { Terminal } from '../output/terminal.ts';
import { notationOf, typeText } from '../parse/keys.ts';
import { argumentStyle, otherTypeAdvice, parseKeyArgument } from '../parse/notation.ts';
import { checkValueSize, inferValueType, parseValue } from '../parse/values.ts';
import { NotPlainError, changeIndex, existingFormat, writeIndex } from '../storage/index-file.ts';
import { RecordOrder } from '../storage/record-order.ts';
import { KEY_HELP, addFormatOptions, defineCommand, lockTimeoutOption } from './options.ts';

interface PutOptions extends FormatOptions {
  valueFile?: string;
}

export function addPut(program: Command, terminal: Terminal): void {
  const command = defineCommand(program, 'put', 'Store one pair, and create the index if need be.', [
    'aulid put names.aulid 1042 Ada',
    `aulid put users.aulid 1042 '{"name":"Ada"}' --values json`,
    'aulid put shop.aulid ada@example.com 1042 --index by-email --keys string',
    `aulid put shop.aulid 7 '{"email":"ada@example.com"}' --index users`,
    'aulid put photos.aulid 7 --value-file cat.jpg',
    'aulid put notes.aulid 8 -- "- starts with a dash"',
  ])
    .argument('<file>', 'the database file')
    .argument('<key>', KEY_HELP)
    .argument('[value]', 'the value')
    .option('--value-file <path>', 'take the value from a file, or - for standard input')
    .addOption(lockTimeoutOption());

  addFormatOptions(command).action(
    async (file: string, argument: string, text: string | undefined, options: PutOptions) => {
      const content = await contentOf(text, options, terminal);
      let created;
      try {
        created = (await existingFormat(file, targetOf(options))) === undefined;
      } catch (error) {
        if (!(error instanceof NotPlainError)) throw error;
        const stored = await changeIndex(file, options, (each) =>
          putRecord(each as Collection, argument, content),
        );
        return terminal.result(stored, []);
      }
      const format = created ? await inferFormat(argument, content, options) : options;
      const result = await writeIndex(file, targetOf(format), (index) => {
        const { keys, values } = index.format;
        const key = parseKeyArgument(argument, keys);
        const before = index.size;
        index.put(key, parseValue(content, values));
        if (created) {
          const subject = options.index === undefined ? file : `the index ${options.index} of ${file}`;
          terminal.note(`Created ${subject} with ${typeText(keys)} keys and ${values} values.`);
        }
        return {
          key: keyJson(key),
          created,
          replaced: index.size === before,
          pairs: index.size,
          keys,
          values,
        };
      });
      await terminal.result(result, []);
    },
  );
}

/** The record may leave out the fields of its key. */
function putRecord(collection: Collection, argument: string, content: string | Buffer): object {
  const order = new RecordOrder(collection);
  const key = parseKeyArgument(argument, order.format.keys);
  const given = parseValue(content, 'structured');
  if (Object.prototype.toString.call(given) !== '[object Object]')
    throw new InputError('A record is a JSON object.');
  const keyFields = order.fields.map((field, at) => [field, Array.isArray(key) ? key[at] : key]);
  const record = { ...Object.fromEntries(keyFields), ...(given as object) };
  if (keyText(order.keyOf(record)) !== keyText(key))
    throw new InputError(`The record has another key than ${keyText(key)}.`);
  const replaced = collection.has(key as never);
  collection.put({ ...record, ...Object.fromEntries(keyFields) });
  return { key: keyJson(key), created: false, replaced, pairs: collection.count() };
}

/** Also tries the pair on an index in memory, so that a bad one creates no file. */
async function inferFormat(
  key: string,
  content: string | Buffer,
  options: PutOptions,
): Promise<FormatOptions> {
  const keys = options.keys ?? notationOf(argumentStyle(key, undefined));
  const values = options.values ?? (typeof content === 'string' ? inferValueType([content]) : 'bytes');
  const format = { ...options, keys, values };
  parseValue(content, values);
  try {
    await writeIndex(memoryBackend(), targetOf(format), (index) => index.has(parseKeyArgument(key, keys)));
  } catch (error) {
    if (!(error instanceof InputError) || options.keys !== undefined) throw error;
    throw new InputError([error.message, ...otherTypeAdvice(key)].join(' '));
  }
  return format;
}

async function contentOf(
  text: string | undefined,
  { valueFile }: PutOptions,
  terminal: Terminal,
): Promise<string | Buffer> {
  if (valueFile === undefined && text !== undefined) return text;
  if (valueFile === undefined || text !== undefined)
    throw new InputError('Give either a value or --value-file.');
  const { stream, length } = openStream(valueFile, terminal.stdin);
  try {
    checkValueSize(length ?? 0);
    const chunks = [];
    let bytes = 0;
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      checkValueSize((bytes += chunk.length));
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } finally {
    stream.destroy();
  }
}
