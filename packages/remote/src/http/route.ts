import { PassingFault } from './faults.ts';
import type { Reply } from './reply.ts';

/** After this many targets in a row have failed at their first reuse, they are taken to be good for one request. */
const MAX_WASTED_TARGETS = 3;

/**
 * Chooses the URL of each request. The target of a redirect is used until it fails, which saves a round trip, and
 * spares a host that rations its redirects.
 *
 * While the address redirects, one request at a time goes there, and the others wait for its target. So an expired
 * target costs one redirect however many requests meet it, and an older target never replaces a newer one.
 */
export class Route {
  readonly #address: string;
  readonly #mayReuse: (target: string) => boolean;
  #target: { readonly url: string } | undefined;
  #expectsRedirect = true;
  #renewal: Promise<Reply> | undefined;
  #wastedTargets = 0;

  constructor(address: string, mayReuse: (target: string) => boolean) {
    this.#address = address;
    this.#mayReuse = mayReuse;
  }

  /** The failure of a target is passed on only if it asks for a wait. Otherwise the address has the last word. */
  async send(exchange: (url: string) => Promise<Reply>): Promise<Reply> {
    for (;;) {
      await this.#renewal;
      const target = this.#target;
      if (target === undefined) {
        if (this.#renewal === undefined) return this.#sendToAddress(exchange);
        continue;
      }
      try {
        const reply = await exchange(target.url);
        this.#wastedTargets = 0;
        return reply;
      } catch (error) {
        if (error instanceof PassingFault && error.waitMilliseconds > 0) throw error;
        if (this.#target === target) this.#forgetTarget();
      }
    }
  }

  #forgetTarget(): void {
    this.#target = undefined;
    this.#expectsRedirect = ++this.#wastedTargets < MAX_WASTED_TARGETS;
  }

  #sendToAddress(exchange: (url: string) => Promise<Reply>): Promise<Reply> {
    const isRenewal = this.#expectsRedirect;
    const sent = exchange(this.#address).then((reply) => {
      const url = reply.redirectedTo;
      const isReusable = url !== undefined && this.#wastedTargets < MAX_WASTED_TARGETS && this.#mayReuse(url);
      if (isRenewal && isReusable) this.#target = { url };
      this.#expectsRedirect = isReusable;
      return reply;
    });
    return isRenewal ? (this.#renewal = sent.finally(() => (this.#renewal = undefined))) : sent;
  }
}
