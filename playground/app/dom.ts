export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no element with the id ${id}.`);
  return found as Kind;
}

/** A new element. Children that are strings become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(
  label: string,
  onClick: () => void,
  properties: Partial<HTMLButtonElement> = {},
): HTMLButtonElement {
  return element('button', { type: 'button', onclick: onClick, ...properties }, label);
}

/** Fills a menu, unless it has these choices already: an open menu would close. */
export function setChoices(menu: HTMLSelectElement, choices: readonly string[], chosen: string): void {
  if (String([...menu.options].map(({ value }) => value)) !== String(choices)) {
    menu.replaceChildren(...choices.map((choice) => element('option', { value: choice }, choice)));
  }
  menu.value = chosen;
}

/** How long a saved file's address lasts, in milliseconds. The browser reads it some time after the click. */
const ADDRESS_LIFE: number = 60_000;

export function save(name: string, contents: Blob): void {
  const href = URL.createObjectURL(contents);
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), ADDRESS_LIFE);
}
