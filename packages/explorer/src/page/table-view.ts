// The view of one index or collection: its spread, a lookup, and its rows.
import type { Query, Rows, Source, Spread } from '../source.ts';
import type { TableName } from '../tables.ts';
import { byId, html, plural, show } from './dom.ts';
import { Panel } from './panel.ts';
import { drawLookup, valueTitle } from './path.ts';
import { spreadPlot } from './plots.ts';

const panels = {
  summary: new Panel('summary'),
  spread: new Panel('spread'),
  lookup: new Panel('lookup'),
  rows: new Panel('rows'),
};
const input = (id: string): HTMLInputElement => byId(id);

export class TableView {
  static #shown: TableView | undefined;
  readonly #source: Source;
  readonly #table: TableName;
  #spread: Spread | undefined;
  /** The query of each page up to the one that is shown. */
  #queries: Query[] = [];
  #next: Query | undefined;

  /** Takes over the page from any earlier view. */
  constructor(source: Source, table: TableName) {
    this.#source = source;
    this.#table = table;
    for (const panel of Object.values(panels)) panel.clear();
    this.#listen();
    show('title', table.by === undefined ? table.name : `${table.name} by ${table.by}`);
    void panels.summary.load(source.summary(table), ({ count, traits }) =>
      [plural(count, table.kind === 'index' ? 'pair' : 'record'), ...traits].map((text) =>
        html('span', {}, text),
      ),
    );
    // The spread is the slowest, so it is asked for last, and not at all if the user has moved on.
    TableView.#shown = this;
    void this.#browse([{}]).then(() => {
      if (TableView.#shown === this)
        void panels.spread.load(source.spread(table), (spread) => this.#drawSpread(spread));
    });
  }

  #listen(): void {
    const onSubmit = (id: string, action: () => void): void => {
      const form = byId<HTMLFormElement>(id);
      form.reset();
      form.onsubmit = (event) => (event.preventDefault(), action());
    };
    onSubmit('find', () => this.#lookUp(input('key').value));
    onSubmit('range', () => {
      const [from, to] = ['from', 'to'].map((id) => input(id).value || undefined);
      void this.#browse([{ from, to, reverse: input('reverse').checked }]);
    });
    byId('previous').onclick = () => this.#queries.length > 1 && this.#browse(this.#queries.slice(0, -1));
    byId('next').onclick = () => this.#next && this.#browse([...this.#queries, this.#next]);
    input('position').disabled = true;
    input('position').oninput = () => this.#lookUpPoint(input('position').valueAsNumber);
  }

  #drawSpread(spread: Spread): HTMLElement[] {
    const { length } = spread.points;
    if (length === 0) return [html('p', { class: 'note' }, 'There are no keys.')];
    this.#spread = spread;
    const middle = length >> 1;
    Object.assign(input('position'), { disabled: false, max: length - 1, value: middle });
    const isUntouched = input('key').value === '';
    if (isUntouched) this.#lookUpPoint(middle);
    return [spreadPlot(spread, isUntouched ? middle : undefined)];
  }

  /** With duplicates, several points have one key, so a point is known by its position. */
  #lookUpPoint(position: number): void {
    if (this.#spread === undefined) return;
    const { key } = this.#spread.points[position];
    input('position').ariaValueText = key;
    this.#lookUp(key, position);
  }

  #lookUp(key: string, position?: number): void {
    input('key').value = key;
    void panels.lookup.load(this.#source.lookUp(this.#table, key), (lookup) =>
      drawLookup(lookup, this.#table),
    );
    if (this.#spread !== undefined) show('spread', spreadPlot(this.#spread, position));
  }

  #browse(queries: Query[]): Promise<void> {
    this.#setPages(queries, undefined);
    return panels.rows.load(
      this.#source.browse(this.#table, queries[queries.length - 1]),
      ({ rows, next }) => {
        this.#setPages(queries, next);
        return [
          rows.length === 0
            ? html('p', { class: 'note' }, 'No key lies in this range.')
            : this.#drawRows(rows),
        ];
      },
    );
  }

  /** A button that was really disabled would lose the keyboard's focus. */
  #setPages(queries: Query[], next: Query | undefined): void {
    this.#queries = queries;
    this.#next = next;
    byId('previous').setAttribute('aria-disabled', String(queries.length === 1));
    byId('next').setAttribute('aria-disabled', String(next === undefined));
  }

  #drawRows(rows: Rows['rows']): HTMLElement {
    const heads = ['Key', valueTitle(this.#table)];
    const drawRow = ({ key, value }: Rows['rows'][number]): HTMLElement => {
      const button = html('button', { title: 'Look this key up' }, key);
      button.onclick = () => {
        this.#lookUp(key);
        byId('find').scrollIntoView({ block: 'nearest' });
      };
      return html('tr', {}, html('th', { scope: 'row' }, button), html('td', {}, value));
    };
    return html(
      'table',
      {},
      html('thead', {}, html('tr', {}, ...heads.map((head) => html('th', { scope: 'col' }, head)))),
      html('tbody', {}, ...rows.map(drawRow)),
    );
  }
}
