import { serve } from './aulid.js';

class Refusal extends RangeError {
  name = 'Refusal';
  details = { limit: 5n };
}

serve('shared.aulid', (db) => {
  const runs = db.index('runs', { keys: 'string' });
  return {
    owner: () => self.name,
    /** Counts how often it has run for each token. */
    run: (token) => runs.put(token, (runs.get(token) ?? 0n) + 1n),
    runs: () => Object.fromEntries([...runs].map(([token, count]) => [token, Number(count)])),
    put: (name, key, value) => db.index(name, { values: 'structured' }).put(key, value),
    get: async (name, key) => db.index(name, { values: 'structured' }).get(key),
    remove: (name, key) => db.index(name).delete(key),
    scan: () => runs.range(),
    never: () => new Promise(() => {}),
    refuse() {
      throw new Refusal('Too many.', { cause: new Error('The cause.') });
    },
    check: () => db.check(),
  };
});
