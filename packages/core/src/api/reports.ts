// What `explain` and `stats` return.

export interface ExplainStep {
  /** The page read, or `undefined` for the metanode, which is held in memory. */
  page: number | undefined;
  kind: 'metanode' | 'mixed' | 'packed-array' | 'two-layer' | 'branch' | 'leaf' | 'overflow';
  /** What the lookup found there, in words. */
  reason: string;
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
  /** `heights[n]` is the number of leaves that lie behind `n` inner pages. */
  heights: number[];
  /** How many inner nodes there are of each kind. */
  nodes: Record<string, number>;
  /** How many structure modifications of each kind there were since creation or the last `compact`. */
  modifications: Record<string, number>;
}
