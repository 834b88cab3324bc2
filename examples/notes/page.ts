// Notes that work offline and in any number of tabs. Run `pnpm vite examples/notes`, and open the address that it prints.
import { connect } from 'aulid/web';
import type { Note, service } from './worker.ts';

const notes = connect<typeof service>(
  new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' }),
);

const find = <Found = HTMLElement>(selector: string): Found => document.querySelector(selector) as Found;
const [textInput, fileInput] = [find<HTMLInputElement>('#text'), find<HTMLInputElement>('#import')];

/** Shows what goes wrong, until something next succeeds. */
async function attempt(action: () => Promise<unknown>): Promise<void> {
  find('[role=alert]').textContent = await action().then(
    () => '',
    (error: Error) => error.message,
  );
}

function itemFor({ id, text, written }: Note): HTMLElement {
  const [item, label, button] = ['li', 'span', 'button'].map((tag) => document.createElement(tag));
  Object.assign(label, { textContent: text, title: written.toLocaleString() });
  Object.assign(button, { textContent: 'Delete', onclick: () => attempt(() => notes.call.remove(id)) });
  item.append(label, button);
  return item;
}

async function show(): Promise<void> {
  find('ul').replaceChildren(...(await notes.call.latest(100)).map(itemFor));
}

/** A change from any tab redraws the list, so the handlers below need not. */
async function watch(): Promise<void> {
  const changes = notes.changes();
  await attempt(show);
  for await (const names of changes) if (names.has('notes')) await show().catch(console.warn);
}

find('form').onsubmit = (event) => {
  event.preventDefault();
  void attempt(async () => {
    await notes.call.add(textInput.value);
    textInput.value = '';
  });
};

find('#export').onclick = () =>
  attempt(async () => {
    const href = URL.createObjectURL(await notes.export());
    Object.assign(document.createElement('a'), { href, download: 'notes.aulid' }).click();
    URL.revokeObjectURL(href);
  });

fileInput.onchange = () => attempt(async () => fileInput.files?.[0] && notes.import(fileInput.files[0]));

/** The service worker keeps only the files that pass through it, so the first visit loads them a second time. */
async function keepForOffline(): Promise<void> {
  await navigator.serviceWorker.register('offline.js');
  await navigator.serviceWorker.ready;
  if (navigator.serviceWorker.controller === null) location.reload();
}

void watch();
void keepForOffline();
