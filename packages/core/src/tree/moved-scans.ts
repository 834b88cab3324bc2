/**
 * The `Positions` of a file's indexes in which a scan has moved. They must be settled while the pairs are still as the
 * scans saw them: before a write, and before a transaction's callback can be rolled back.
 */
export class MovedScans {
  readonly #unsettled = new Set<{ settle(): void }>();

  add(positions: { settle(): void }): void {
    this.#unsettled.add(positions);
  }

  settle(): void {
    if (this.#unsettled.size === 0) return;
    for (const positions of this.#unsettled) positions.settle();
    this.#unsettled.clear();
  }
}
