import assert from 'node:assert/strict';
import { AulidLevel } from 'aulid/level';
import { Quadstore } from 'quadstore';
import { DataFactory } from 'rdf-data-factory';

const dataFactory = new DataFactory();
const [ada, knows, charles] = ['ada', 'knows', 'charles'].map((name) => dataFactory.namedNode(`urn:${name}`));

const graph = new Quadstore({ backend: new AulidLevel('graph.aulid'), dataFactory });
await graph.open();
await graph.put(dataFactory.quad(ada, knows, charles));
const { items } = await graph.get({ subject: ada, predicate: knows });
assert.equal(items[0].object.value, 'urn:charles');
await graph.close();
