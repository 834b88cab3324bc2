// Loaded before each test file. Stores then poison the pages that they evict, and verify declared changes.
globalThis[Symbol.for('aulid.audit')] = true;
