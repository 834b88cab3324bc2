/**
 * Looks at the start of a stream without losing it. Takes items until their weights add up to `enough`, and
 * returns them with a stream that starts again from the first.
 */
export async function peek<Item>(
  stream: AsyncIterable<Item>,
  enough: number,
  weigh: (item: Item) => number,
): Promise<[head: Item[], whole: AsyncIterable<Item>]> {
  const iterator = stream[Symbol.asyncIterator]();
  const head: Item[] = [];
  for (let weight = 0; weight < enough;) {
    const next = await iterator.next();
    if (next.done) break;
    head.push(next.value);
    weight += weigh(next.value);
  }
  async function* replay(): AsyncGenerator<Item> {
    yield* head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [head, replay()];
}

const SAMPLE_ITEMS = 10_000;
const SAMPLE_CHARACTERS = 4 * 2 ** 20;

/** The first items of a stream of batches: 10,000 of them, or fewer once they hold 4 Mi characters. */
export async function sample<Item>(
  batches: AsyncIterable<Item[]>,
  lengthOf: (item: Item) => number,
): Promise<[sample: Item[], whole: AsyncIterable<Item[]>]> {
  const share = (item: Item): number => Math.max(1 / SAMPLE_ITEMS, lengthOf(item) / SAMPLE_CHARACTERS);
  const [head, whole] = await peek(batches, 1, (batch) => batch.reduce((sum, item) => sum + share(item), 0));
  return [head.flat().slice(0, SAMPLE_ITEMS), whole];
}
