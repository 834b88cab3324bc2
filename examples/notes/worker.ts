// Every tab starts this worker. Only one of them at a time opens the database and runs these functions.
import { serve, structured } from 'aulid/web';

export interface Note {
  id: bigint;
  text: string;
  written: Date;
}

export const service = serve('notes.aulid', (db) => {
  const notes = db.collection('notes', { of: structured<Note>(), key: { id: 'uint64' } });
  return {
    add: (text: string) => notes.add({ text, written: new Date() }),
    remove: (id: bigint) => notes.delete(id),
    latest: (limit: number) => [...notes.range({ reverse: true, limit })],
  };
});
