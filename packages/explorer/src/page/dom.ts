// Text enters the page only through these, and only as text nodes. Nothing is ever parsed as HTML.
import { visibleText } from '../keys.ts';

type Attributes = Record<string, string | number>;
type Child = Node | string;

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
  return typeof child === 'string' ? visibleText(child) : child;
}
