// Text enters the page only through these, and only as text nodes. Nothing is ever parsed as HTML.

type Attributes = Record<string, string | number>;
type Child = Node | string;

/** Control characters, and the marks that reorder the text around them. */
const UNSEEN = /[\p{Control}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

export function byId<Found = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

export function html(tag: string, attributes: Attributes, ...children: Child[]): HTMLElement {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes, ...children: Child[]): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function show(id: string, ...children: Child[]): void {
  byId(id).replaceChildren(...children.map(visible));
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

function filled<Made extends Element>(element: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children.map(visible));
  return element;
}

function visible(child: Child): Child {
  if (typeof child !== 'string') return child;
  const escape = (unseen: string): string => `\\u${unseen.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return child.replace(UNSEEN, (unseen) => ({ '\n': '\\n', '\t': '\\t' })[unseen] ?? escape(unseen));
}
