/** Strings become text nodes: nothing on the page is ever parsed as markup. */
export type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number>;

export function fill<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  parent.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
  return parent;
}

function dress<Created extends Element>(element: Created, attributes: Attributes, children: Child[]): Created {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return fill(element, ...children);
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return dress(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return dress(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function button(attributes: Attributes, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const element = html('button', { type: 'button', ...attributes }, ...children);
  element.addEventListener('click', onClick);
  return element;
}

export function listCard(title: string, items: readonly string[]): Child {
  return (
    items.length > 0 &&
    html(
      'section',
      { class: 'card' },
      html('h2', {}, title),
      html('ul', {}, ...items.map((item) => html('li', {}, item))),
    )
  );
}
