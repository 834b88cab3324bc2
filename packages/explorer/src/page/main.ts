// Chooses the file: the one that `aulid explore` serves, or else one that is dropped, picked or named by a URL.
import { openRemote, type RemoteDatabase } from 'aulid/web';
import { sourceOf, type Source } from '../source.ts';
import type { TableName } from '../tables.ts';
import { byId, html, show } from './dom.ts';
import { Panel } from './panel.ts';
import { TableView } from './table-view.ts';

const contents = new Panel('tables');
let opened: Promise<RemoteDatabase> | undefined;

function explore(opening: Source | Promise<Source>): void {
  byId('view').hidden = true;
  contents.clear();
  show('file');
  const listing = Promise.resolve(opening).then(async (source) => ({ source, ...(await source.contents()) }));
  void contents.load(listing, ({ source, name, fileVersion, tables }) => {
    document.title = `${name} · AULID explorer`;
    show('file', html('bdi', {}, name), ` · file version ${fileVersion}`);
    if (tables.length === 0) return [html('p', { class: 'note' }, 'The file has no indexes.')];
    byId('view').hidden = false;
    new TableView(source, tables[0]);
    return tables.map((table) => drawChoice(source, table, table === tables[0]));
  });
}

/** Radio buttons take one stop of the Tab key, however many indexes there are. */
function drawChoice(source: Source, table: TableName, isChosen: boolean): HTMLElement {
  const radio = html('input', { type: 'radio', name: 'table', ...(isChosen && { checked: '' }) });
  radio.onchange = () => new TableView(source, table);
  if (table.by !== undefined) return html('label', { class: 'by' }, radio, html('bdi', {}, `by ${table.by}`));
  return html('label', {}, radio, html('bdi', {}, table.name), html('small', {}, table.kind));
}

async function openFile(file: File | string): Promise<Source> {
  opened?.then((previous) => previous.close()).catch(() => {});
  const location = typeof file === 'string' ? new URL(file, document.baseURI) : file;
  const database = await (opened = openRemote(location));
  // A URL's query may hold a signature, so it is not shown.
  return sourceOf(database, location instanceof URL ? location.host + location.pathname : location.name);
}

function servedSource(): Source {
  const call =
    (method: keyof Source) =>
    async (...parameters: unknown[]) => {
      const reply = await fetch(method, { method: 'POST', body: JSON.stringify(parameters) }).catch(() => {
        throw new Error('aulid explore has stopped. Start it again, and open the new address.');
      });
      if (!reply.ok) throw new Error(await reply.text());
      return reply.json();
    };
  return {
    contents: call('contents'),
    summary: call('summary'),
    browse: call('browse'),
    lookUp: call('lookUp'),
    spread: call('spread'),
  };
}

function offerToOpen(): void {
  const [picker, address] = ['picker', 'address'].map((id) => byId<HTMLInputElement>(id));
  const openFirst = (files: FileList | null | undefined): void => files?.[0] && explore(openFile(files[0]));
  byId('open').hidden = false;
  byId('open').onsubmit = (event) => (event.preventDefault(), explore(openFile(address.value)));
  picker.onchange = () => openFirst(picker.files);
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => (event.preventDefault(), openFirst(event.dataTransfer?.files));
  address.value = new URLSearchParams(location.search).get('url') ?? '';
  if (address.value !== '') explore(openFile(address.value));
}

if (document.body.hasAttribute('data-served')) explore(servedSource());
else offerToOpen();
