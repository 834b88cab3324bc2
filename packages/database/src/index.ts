export { open, openDatabase } from './open.ts';
export { json } from './schema/schema.ts';
