// `tuning: 'one-read'`. The paper keeps a node's model in its parent, so that a level costs one read. This goes one step
// further, and keeps in memory models that are good enough to skip the last page before the leaf.
//
// The router's entries are cut into *groups* of some tens of leaves. A group cuts its keys into equal *steps*, and knows
// the step of each bound from a line and a few bits of error. A key in any other step is certainly below or above that
// bound, so the group names its leaf. A key in the very step of a bound is *in doubt*, and goes through the router's
// pages as it does without models. Where no line fits, as with most text, a group lists its bounds instead.
//
// The leaves and the router's pages are the same with models as without. Read on in one-read/: predictor.ts for a lookup,
// fit-groups.ts for a load, and model-editor.ts for a write.

import type {
  Entries,
  Entry,
  ExplainStep,
  Key,
  ModelStats,
  PlainKey,
  Router,
  RouterContext,
  RouterVisitor,
} from '@aulid/core';
import { ModelEditor } from './one-read/model-editor.ts';
import { describePrediction, ModelCheck, modelStats } from './one-read/model-reports.ts';
import { ModelTable } from './one-read/model-table.ts';
import { IN_DOUBT, Predictor } from './one-read/predictor.ts';

/** The most memory that the models of one index take. */
const MAX_MODEL_BYTES = 8 * 1024 * 1024;

/** A router for either kind of key, with models in front of it. */
export class OneReadRouter implements Router {
  readonly fitsKeys = true;
  readonly modifications: Router['modifications'];
  readonly #router: Router;
  readonly #table: ModelTable;
  readonly #predictor: Predictor;
  readonly #editor: ModelEditor;
  readonly #greatest: PlainKey;
  readonly #maxBytes: number;

  /** `state` is 16 bytes apart from the router's, under the same rules. */
  constructor(context: RouterContext, router: Router, state: DataView, maxBytes = MAX_MODEL_BYTES) {
    this.modifications = router.modifications;
    this.#router = router;
    this.#table = new ModelTable(context, state);
    this.#predictor = new Predictor(this.#table);
    this.#editor = new ModelEditor(context, router, this.#table, this.#predictor, maxBytes);
    this.#greatest = context.keys.greatest;
    this.#maxBytes = maxBytes;
  }

  get residentPages(): number {
    return this.#router.residentPages + this.#table.pages.length;
  }

  load(): void {
    this.#router.load();
    this.#table.load();
  }

  find(key: Key): number {
    this.#table.keepCurrent();
    const leaf = this.#predictor.leafOf(key);
    return leaf === IN_DOUBT ? this.#router.find(key) : leaf;
  }

  explain(key: Key, steps: ExplainStep[]): number {
    this.#table.keepCurrent();
    const leaf = this.#predictor.leafOf(key);
    steps.push(describePrediction(this.#table, this.#predictor.placeOf(key), key.toPlain(), leaf));
    return leaf === IN_DOUBT ? this.#router.explain(key, steps) : leaf;
  }

  ceiling(key: PlainKey): Entry<PlainKey> {
    return this.#router.ceiling(key);
  }

  build(entries: Entries, fill: number, reserved: number[]): void {
    this.#table.keepCurrent();
    this.#router.build(entries, fill, reserved);
    this.#editor.build(entries, reserved);
  }

  insert(bound: PlainKey, leaf: number): void {
    this.#table.keepCurrent();
    this.#router.insert(bound, leaf);
    this.#editor.insert(bound, leaf);
  }

  remove(bound: PlainKey): void {
    this.#table.keepCurrent();
    this.#router.remove(bound);
    this.#editor.remove(bound);
  }

  repoint(bound: PlainKey, leaf: number): void {
    this.#table.keepCurrent();
    this.#router.repoint(bound, leaf);
    this.#editor.repoint(bound, leaf);
  }

  visit(visitor: RouterVisitor<PlainKey>): void {
    this.#table.load();
    for (const { number } of this.#table.pages) visitor.pages(number, 1);
    const check = new ModelCheck(this.#table, this.#greatest);
    this.#router.visit({
      ...visitor,
      entry: (bound, leaf, height) => visitor.entry(bound, leaf, check.entry(bound, leaf) ? 0 : height),
    });
    check.finish();
  }

  modelStats(): ModelStats {
    this.#table.keepCurrent();
    const tableBytes = this.#router.residentBytes ?? 0;
    return { ...modelStats(this.#table), maxBytes: this.#maxBytes, tableBytes };
  }
}
