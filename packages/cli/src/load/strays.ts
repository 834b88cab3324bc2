import { InputError, InvalidRecord, locate } from '../errors.ts';
import type { Entry, Source, Stray } from '../input/source.ts';
import { plural } from '../output/figures.ts';
import { kindOf } from '../parse/kinds.ts';
import { otherTypeAdvice } from '../parse/notation.ts';
import type { Plan } from './plan.ts';

const EXAMPLES = 5;

/** Refuses the rows that cannot be loaded, with advice, or under --skip-invalid counts those that are no records. */
export class Strays {
  count = 0;
  /** The first few, each with its place. */
  readonly examples: string[] = [];
  readonly #unit: Source['unit'];
  readonly #plan: Plan;
  readonly #advice: string | undefined;
  readonly #maySkip: boolean;
  readonly #headerLine: number | undefined;

  constructor({ unit, headerLine, advice }: Source, plan: Plan, maySkip: boolean) {
    this.#unit = unit;
    this.#advice = advice;
    this.#headerLine = headerLine;
    this.#plan = plan;
    this.#maySkip = maySkip;
  }

  /** `badKey` is given if the key is what failed. */
  meet({ place }: Entry | Stray, error: unknown, badKey?: Entry['key']): void {
    const where = `${this.#unit} ${place}`;
    if (!(error instanceof InvalidRecord)) throw locate(where, error);
    if (this.#maySkip) {
      // The sentences after the first are advice on loading the row.
      if (this.count++ < EXAMPLES)
        this.examples.push(`${where}: ${error.message.replace(/\. [A-Z][^"]*$/, '.')}`);
      return;
    }
    const { fitsSample } = this.#plan;
    const key = typeof badKey === 'string' ? badKey.trim() : '';
    const advice = [
      error.message,
      ...(this.#advice === undefined ? [] : [this.#advice]),
      ...(fitsSample && place - 1 === this.#headerLine && kindOf(key) === 'text'
        ? [`If this line is the header, pass --skip ${place - 1}.`]
        : []),
      ...(fitsSample ? ['To leave out rows that are no records, pass --skip-invalid.'] : []),
      ...(fitsSample || badKey === undefined
        ? []
        : ['If the keys are in another column, name it with --key.']),
      ...otherTypeAdvice(key),
    ];
    throw new InputError(`${where}: ${advice.join(' ')}`);
  }

  /** Lines for the user. Throws if no record is left, as the input was then surely misread. */
  report(records: number): string[] {
    if (this.count === 0) return [];
    if (records === 0) throw new InputError(`No row is a valid record. ${this.examples[0]}`);
    const more = this.count > EXAMPLES ? [`  and ${plural(this.count - EXAMPLES, 'more row')}`] : [];
    return [
      `Left out ${plural(this.count, 'invalid row')}:`,
      ...this.examples.map((line) => `  ${line}`),
      ...more,
    ];
  }
}
