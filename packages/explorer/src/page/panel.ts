import { byId, html, show } from './dom.ts';

/** A part of the page that shows the answer to its latest request. An earlier one that arrives late is dropped. */
export class Panel {
  readonly #id: string;
  #requests = 0;

  constructor(id: string) {
    this.#id = id;
  }

  clear(): void {
    this.#requests++;
    byId(this.#id).removeAttribute('aria-busy');
    show(this.#id);
  }

  async load<Answer>(request: Promise<Answer>, draw: (answer: Answer) => (Node | string)[]): Promise<void> {
    const number = ++this.#requests;
    byId(this.#id).setAttribute('aria-busy', 'true');
    try {
      const answer = await request;
      if (number === this.#requests) show(this.#id, ...draw(answer));
    } catch (error) {
      if (number === this.#requests) show(this.#id, html('p', { role: 'alert' }, (error as Error).message));
    }
    if (number === this.#requests) byId(this.#id).removeAttribute('aria-busy');
  }
}
