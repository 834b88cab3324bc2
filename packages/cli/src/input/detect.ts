import { Readable } from 'node:stream';
import { InputError } from '../errors.ts';
import { type Bytes, gunzip, readBytes } from './bytes.ts';
import { Decoder } from './decoder.ts';
import { looksLikeJsonArray, readJsonArray } from './json/array.ts';
import { looksLikeJsonLines, readJsonLines } from './json/json-lines.ts';
import { type Line, isBlank, readLines, startsWithHash } from './lines.ts';
import { sample } from './peek.ts';
import { keyBytesFor, looksLikeSosd, readSosd } from './sosd.ts';
import type { InputOptions, Source } from './source.ts';
import { holdsRecords } from './table/delimiter.ts';
import { readTable } from './table/table.ts';

const UNPACK = 'Unpack it into a pipe, and give - as the input.';
const EXPORT = 'Export its data as CSV.';

/** Files that people have, and that cannot be read as they are, by their first bytes in hexadecimal. */
const FOREIGN_FORMATS: [RegExp, string][] = [
  [/^504b0304/, `a ZIP archive or an Excel workbook. Unpack it, or save the sheet as CSV.`],
  [
    /^.{514}7573746172(?:00|202000)/,
    `a tar archive. Unpack the file that you want, as with tar -xOf ARCHIVE FILE.`,
  ],
  [/^d0cf11e0/, `an Excel workbook. ${EXPORT}`],
  [/^5041523115/, `a Parquet file. ${EXPORT}`],
  [/^53514c69746520666f726d6174203300/, `an SQLite database. ${EXPORT}`],
  [/^28b52ffd/, `compressed with zstd. ${UNPACK}`],
  [/^fd377a585a00/, `compressed with xz. ${UNPACK}`],
  [/^425a683.314159/, `compressed with bzip2. ${UNPACK}`],
  [/^fffe0000(?!00000000)/, 'UTF-32 text. Save it as UTF-8.'],
];

/** Of a longer block of comments at the top, only the last lines are kept: one may be the header. */
const KEPT_COMMENTS = 500;

/** Picks the reader for an input by its content, whatever its name. */
export async function detectSource(
  raw: Bytes,
  options: InputOptions,
  scratchDirectory: string,
): Promise<Source> {
  if (!raw.head.toString('hex', 0, 3).startsWith('1f8b08') || isKeyFile(raw)) {
    return detectUncompressed(raw, options, scratchDirectory);
  }
  if (options.offsets)
    throw new InputError('--offsets cannot point into gzipped data. Decompress the file first.');
  const bytes = await readBytes(raw.name, gunzip(raw.chunks), undefined);
  const source = await detectUncompressed(bytes, options, scratchDirectory);
  source.description.format += ', gzipped';
  return source;
}

/** A key file's count can start just as another format does, but its length gives it away. */
function isKeyFile({ head, length }: Bytes): boolean {
  return keyBytesFor(head, length) !== undefined;
}

async function detectUncompressed(
  bytes: Bytes,
  options: InputOptions,
  scratchDirectory: string,
): Promise<Source> {
  const { format } = options;
  const start = bytes.head.subarray(0, 512);
  const foreign = FOREIGN_FORMATS.find(([magic]) => magic.test(start.toString('hex')))?.[1];
  if (format?.startsWith('sosd') ?? (isKeyFile(bytes) || (foreign === undefined && looksLikeSosd(start)))) {
    return readSosd(bytes, options, scratchDirectory);
  }
  if (foreign !== undefined) throw new InputError(`The input is ${foreign}`);

  const decoder = new Decoder(start, options.encoding);
  const preview = decoder.preview(bytes.head);
  // Text may hold a stray control character, but not several kinds of them at its very start.
  const codes = Array.from(preview.slice(0, 512), (character) => character.charCodeAt(0));
  const controls = new Set(codes.filter((code) => code < 7 || (code > 13 && code < 27)));
  if (format === undefined && controls.size > 4) {
    throw new InputError('The input is neither text nor a key file in the SOSD format.');
  }
  const isArray = format === undefined ? looksLikeJsonArray(preview, options) : format === 'json';
  const allLines = readLines(bytes.chunks, decoder, { withOffsets: options.offsets, cutsAtCommas: isArray });
  const dropped = { comments: 0 };
  const [firstLines, lines] = await sample(
    fromContent(allLines, options, dropped),
    (line) => line.text.length + line.ending.length,
  );

  let source;
  if (firstLines.length === 0) source = emptySource();
  else if (isArray) source = await readJsonArray(lines, decoder, options);
  else if (format === undefined ? looksLikeJsonLines(firstLines) : format === 'jsonl') {
    source = await readJsonLines(firstLines, lines, options);
  } else source = readTable(firstLines, lines, options);
  const { comments } = source;
  return {
    ...source,
    encoding: () => decoder.encoding,
    comments: () => dropped.comments + (comments?.() ?? 0),
  };
}

function emptySource(): Source {
  const description = { format: 'text with no records', key: 'nothing', value: 'nothing' };
  return { unit: 'Line', description, decimal: undefined, batches: Readable.from([]) };
}

/** Drops skipped lines, blank lines and most comments at the top, so that a sample shows the content. */
async function* fromContent(
  batches: AsyncIterable<Line[]>,
  options: InputOptions,
  dropped: { comments: number },
): AsyncGenerator<Line[]> {
  let held: Line[] | undefined = [];
  for await (const lines of batches) {
    if (held === undefined) {
      yield lines;
      continue;
    }
    const start = lines.findIndex((line) => line.number > (options.skip ?? 0) && !isBlank(line));
    if (start === -1) continue;
    held = held.concat(lines.slice(start));
    const content = held.findIndex((line) => !startsWithHash(line) && !isBlank(line));
    const surplus = (content === -1 ? held.length : content) - KEPT_COMMENTS;
    const areRecords = surplus > 0 && holdsRecords(held.slice(0, KEPT_COMMENTS), options);
    if (surplus > 0 && !areRecords) dropped.comments += held.splice(0, surplus).filter(startsWithHash).length;
    if (content === -1 && !areRecords) continue;
    yield held;
    held = undefined;
  }
  if (held !== undefined) yield held;
}
