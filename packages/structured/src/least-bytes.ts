import { builtInClassOf, MAX_BYTES, MAX_DEPTH } from './kinds.ts';

/** A container is remembered if walking it took this many steps. */
const REMEMBERED_STEPS = 64;

/**
 * A lower bound on the length of a value's CBOR. It stops once that is over the limit, and walks a shared member only
 * once: a few of those can stand for terabytes.
 */
export function leastBytesOf(root: unknown): number {
  const known = new Map<object, number>();
  let steps = 0;

  function measure(value: unknown, depth: number): number {
    steps++;
    if (typeof value === 'string') return 1 + value.length;
    // The encoder refuses what is deeper, and says why.
    if (typeof value !== 'object' || value === null || depth > MAX_DEPTH) return 1;
    if (ArrayBuffer.isView(value)) return 1 + value.byteLength;
    return known.get(value) ?? measureMembers(value, depth);
  }

  function measureMembers(container: object, depth: number): number {
    const stepsBefore = steps;
    let bytes = 1;
    // Should it contain itself, the encoder refuses it.
    known.set(container, bytes);
    for (const member of membersOf(container)) if ((bytes += measure(member, depth + 1)) > MAX_BYTES) break;
    if (steps - stepsBefore < REMEMBERED_STEPS) {
      known.delete(container);
    } else {
      known.set(container, bytes);
      // From now on it counts as one step, so that few containers are remembered.
      steps = stepsBefore;
    }
    return bytes;
  }

  return measure(root, 0);
}

function membersOf(container: object): Iterable<unknown> {
  const name = builtInClassOf(container);
  if (name === 'Array' || name === 'Set') return container as Iterable<unknown>;
  if (name === 'Map') return [...(container as Map<unknown, unknown>)].flat();
  return name === 'Object' ? Object.entries(container).flat() : [];
}
