import { AulidRouter, OneReadRouter } from '@aulid/aulid';
import { BTreeRouter, PrefixRouter } from '@aulid/btree';
import {
  CHAIN_STATE_BYTES,
  createTree,
  isNumberKey,
  isNumberValue,
  OWNER_OFFSET,
  PAIRS_OFFSET,
  ROUTER_STATE_BYTES,
  type Router,
  type RouterContext,
  type Tree,
  type TreeShape,
} from '@aulid/core';
import type { Logger, Pages } from '@aulid/pager';
import type { Schema } from './schema.ts';

/** An index's state is that of its leaves, then that of any models, and then that of its router. */
export const MODEL_STATE_OFFSET = CHAIN_STATE_BYTES;
const ROUTER_STATE_OFFSET = 96;
export const INDEX_STATE_BYTES = ROUTER_STATE_OFFSET + ROUTER_STATE_BYTES;

export function shapeOf(schema: Schema): TreeShape {
  return {
    hasIntegerKeys: isNumberKey(schema.keys),
    hasIntegerValues: isNumberValue(schema.values),
    duplicates: schema.duplicates,
    createRouter: (context) => createRouter(schema, context),
  };
}

/** The tree of an index. It works on `state` in place, which must start on a multiple of 8 bytes. */
export function treeOf(pages: Pages, schema: Schema, state: Uint8Array, logger?: Logger): Tree {
  const part = (from: number, to: number): DataView =>
    new DataView(state.buffer, state.byteOffset + from, to - from);
  const models = part(MODEL_STATE_OFFSET, ROUTER_STATE_OFFSET);
  const shape = shapeOf(schema);
  const withModels = (context: RouterContext): Router =>
    new OneReadRouter(context, shape.createRouter(context), models);
  return createTree(
    pages,
    schema.tuning?.oneRead ? { ...shape, createRouter: withModels } : shape,
    { chain: part(0, MODEL_STATE_OFFSET), router: part(ROUTER_STATE_OFFSET, INDEX_STATE_BYTES) },
    logger,
  );
}

/** The state of an index that has no pairs. */
export function emptyState(id: number): Uint8Array {
  const state = new Uint8Array(INDEX_STATE_BYTES);
  new DataView(state.buffer).setUint32(OWNER_OFFSET, id, true);
  return state;
}

export function idIn(state: Uint8Array): number {
  return new DataView(state.buffer, state.byteOffset).getUint32(OWNER_OFFSET, true);
}

export function pairsIn(state: Uint8Array): number {
  return new DataView(state.buffer, state.byteOffset).getFloat64(PAIRS_OFFSET, true);
}

function createRouter({ structure, tuning, keys }: Schema, context: RouterContext): Router {
  if (!isNumberKey(keys)) return new PrefixRouter(context, { keepsTopInMemory: structure === 'aulid' });
  return tuning === undefined ? new BTreeRouter(context) : new AulidRouter(context, tuning);
}
