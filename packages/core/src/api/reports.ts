// What `explain` and `stats` return.

export interface ExplainStep {
  /** The page read, or `undefined` for the metanode, which is held in memory. */
  page: number | undefined;
  kind: 'metanode' | 'mixed' | 'packed-array' | 'two-layer' | 'branch' | 'leaf' | 'overflow';
  /** What the lookup found there, in words. */
  reason: string;
  /** In the first step under `tuning: 'one-read'`, if a model covers the key. */
  prediction?: Prediction;
}

/** What one model, of a group of consecutive leaves, says of a key. */
export interface Prediction {
  /** The model's position among the `groups` of the index, from 0. */
  group: number;
  groups: number;
  /** The memory that it takes. */
  bytes: number;
  /** The pages of its leaves, in key order. */
  leaves: number[];
  /** The one of them that it names, or `undefined` if the key is in doubt. */
  leaf: number | undefined;
  /** `undefined` if the model is an exact list of bounds. Positions are in steps, and count from the first bound. */
  line:
    | {
        /** A step is 2 to this power wide. */
        stepBits: number;
        /** The line puts bound `i` at `slope × i`. */
        slope: number;
        /** The bits that it takes, on average, to store a bound's error from the line. */
        errorBits: number;
        /** Where the bound of each leaf really is. */
        bounds: number[];
        /** Where the key is. A key far below the first bound is shown one `slope` below it. */
        key: number;
      }
    | undefined;
}

export interface Explanation {
  found: boolean;
  steps: ExplainStep[];
}

export interface Stats {
  pairs: number;
  fileBytes: number;
  pages: { total: number; leaf: number; inner: number; overflow: number; free: number };
  /** The share of the leaves' room that is in use. */
  leafFill: number;
  /** `heights[n]` is the number of leaves that lie behind `n` inner pages. One that a model names counts as 0. */
  heights: number[];
  /** How many inner nodes there are of each kind. */
  nodes: Record<string, number>;
  /** How many structure modifications of each kind there were since creation or the last `compact`. */
  modifications: Record<string, number>;
  /** Only under `tuning: 'one-read'`. */
  models?: ModelStats;
}

export interface ModelStats {
  /** The memory that the models take, and the most that they may. */
  bytes: number;
  maxBytes: number;
  /** The memory that the top of the router takes besides, as it does under the default tuning. */
  tableBytes: number;
  /** The pages that store the models. They count as inner pages, and are read when the index is opened. */
  pages: number;
  /** How many models there are of each kind. */
  lines: number;
  lists: number;
  /** The leaves that they name. Past `maxBytes`, those of the greatest keys are left out. */
  leaves: number;
}
