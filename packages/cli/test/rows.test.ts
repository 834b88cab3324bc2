import { Readable } from 'node:stream';
import test from 'ava';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { Decoder } from '../src/input/decoder.ts';
import { readJsonArray } from '../src/input/json/array.ts';
import { readLines } from '../src/input/lines.ts';
import { RowSplitter } from '../src/input/table/rows.ts';

const RUNS = { seed: 1, numRuns: 500 };
const delimiters = fc.constantFrom(',', ';', '\t', ' ');
const awkwardText = (maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...'a"",;\t \n\r\u00a0\0'), maxLength, size: 'max' });

function linesOf(chunks: Buffer[], cutsAtCommas = false) {
  return readLines(Readable.from(chunks), new Decoder(Buffer.alloc(0), 'utf8'), { cutsAtCommas });
}

async function rowsOf(text: string, delimiter: string) {
  const splitter = new RowSplitter({ delimiter, isAligned: false, hasQuotes: true }, () => false);
  const rows = [];
  for await (const lines of linesOf([Buffer.from(text)])) rows.push(...splitter.split(lines));
  return [...rows, ...splitter.finish()];
}

test('quoted fields read back exactly, whatever the delimiter', async (t) => {
  const tables = fc.array(fc.array(awkwardText(4), { maxLength: 4 }), { maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(tables, delimiters, async (table, delimiter) => {
      const rows = table.map((fields) => [...fields, 'end']);
      const read = await rowsOf(stringify(rows, { delimiter, quoted_match: /[\s\0]/ }), delimiter);
      t.deepEqual(
        read.map((row) => row.fault ?? row.fields),
        rows,
      );
    }),
    RUNS,
  );
});

test('stray quotes give rows or a fault, and never shift the rows below', async (t) => {
  await fc.assert(
    fc.asyncProperty(awkwardText(12), delimiters, async (text, delimiter) => {
      const rows = await rowsOf(`${text}\n"x""y"\n`, delimiter);
      t.true(rows.some((row) => row.fault !== undefined) || rows.at(-1).fields[0] === 'x"y');
    }),
    RUNS,
  );
});

test('the elements of a JSON array come out exactly, wherever the input is cut', async (t) => {
  const text = fc.string({ unit: fc.constantFrom(...'a,]}"\\é😀\ufeff\n', '\ud800') });
  const spelling = fc.constantFrom(
    (json) => json,
    (json) => json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
  );
  const records = fc.array(fc.tuple(fc.bigInt(), text, fc.jsonValue({ maxDepth: 2 })), {
    minLength: 1,
    maxLength: 4,
  });
  await fc.assert(
    fc.asyncProperty(records, spelling, fc.integer({ min: 1, max: 40 }), async (tuples, spell, size) => {
      const written = tuples.map(([id, ...rest]) => spell(`[${id},${JSON.stringify(rest)}]`));
      const bytes = Buffer.from(`[${written.join(' ,\n')}]`);
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) =>
        bytes.subarray(n * size, (n + 1) * size),
      );
      const source = await readJsonArray(linesOf(chunks, true), new Decoder(bytes, 'utf8'), {});
      const entries = (await Readable.from(source.batches).toArray()).flat();
      t.deepEqual(
        entries.map(({ key, value }) => [key, value]),
        written.map((record, n) => [String(tuples[n][0]), record]),
      );
    }),
    { ...RUNS, numRuns: 200 },
  );
});
