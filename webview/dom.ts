export type Child = Node | string | false | undefined;

type Attributes = Record<string, string | number | undefined>;

/** Strings become text nodes, never markup, so users' names are safe to pass. */
export function fill<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
  return parent;
}

export function withAttributes<Target extends Element>(target: Target, attributes: Attributes): Target {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) target.setAttribute(name, String(value));
  }
  return target;
}

export function element(tag: string, attributes: Attributes = {}, ...children: Child[]): HTMLElement {
  return fill(withAttributes(document.createElement(tag), attributes), ...children);
}

export function svg(tag: string, attributes: Attributes, ...children: Child[]): SVGElement {
  return fill(withAttributes(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes), ...children);
}

/** `name` is a codicon's. */
export function icon(name: string): HTMLElement {
  return element('span', { class: `codicon codicon-${name}`, 'aria-hidden': 'true' });
}

export function swatch(background: string, shape = 'solid'): HTMLElement {
  const patch = element('span', { class: `swatch ${shape}` });
  patch.style.setProperty('--swatch', background);
  return patch;
}

export function section(title: string, ...children: Child[]): HTMLElement {
  return element('section', {}, element('h2', {}, title), ...children);
}
