/** Strings become text nodes: nothing on the page is ever parsed as markup. */
export type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number>;

export function fill<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  parent.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
  return parent;
}

function populate<Created extends Element>(element: Created, attributes: Attributes, children: Child[]): Created {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return fill(element, ...children);
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return populate(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return populate(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function button(attributes: Attributes, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const element = html('button', { type: 'button', ...attributes }, ...children);
  element.addEventListener('click', onClick);
  return element;
}

export function link(href: string, ...children: Child[]): HTMLAnchorElement {
  return html('a', { href }, ...children);
}

export function mutedText(...children: Child[]): HTMLElement {
  return html('span', { class: 'quiet' }, ...children);
}

/** Returns a card with a list, or null if the list is empty. */
export function listCard(title: string, items: readonly (Child | Child[])[], ...after: Child[]): Child {
  if (items.length === 0) return null;
  const list = html('ul', {}, ...items.map((item) => html('li', {}, ...[item].flat())));
  return html('section', { class: 'card list' }, html('h2', {}, title), list, ...after);
}

export function setPressed(toggle: HTMLElement, pressed: boolean): void {
  toggle.setAttribute('aria-pressed', String(pressed));
}

/** Returns a row of buttons of which exactly one is pressed, initially the first. */
export function tabs(labels: readonly string[], onPick: (at: number) => void): HTMLElement {
  const buttons = labels.map((label, at) =>
    button(
      { 'aria-pressed': String(at === 0) },
      () => {
        buttons.forEach((one, other) => setPressed(one, other === at));
        onPick(at);
      },
      label,
    ),
  );
  return html('span', { class: 'joined' }, ...buttons);
}

/** Makes a change, and scrolls the page so that `anchor` stays where it was. */
export function preserveScroll(anchor: Element, change: () => void): void {
  const { top } = anchor.getBoundingClientRect();
  change();
  scrollBy(0, anchor.getBoundingClientRect().top - top);
}

/** Whether a key press goes to a form field, and so must not act as a shortcut. */
export function isTyping({ target }: KeyboardEvent): boolean {
  return target instanceof Element && target.matches('textarea, select, input:not([type=range])');
}

/** Whether Space and Enter belong to the element in focus. */
export function isOnControl({ target }: KeyboardEvent): boolean {
  return target instanceof Element && target.matches('button, a, summary');
}
