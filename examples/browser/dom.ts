export const form = document.querySelector<HTMLFormElement>('#search')!;
export const status = document.querySelector('#status')!;

/** Makes an element. Strings become text, never markup. */
export function element(tag: string, ...children: (Node | string)[]) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** What the form asks for, as a `CountryFilter`. */
export function currentFilter() {
  const fields = new FormData(form);
  return {
    nameContains: String(fields.get('name')).trim() || undefined,
    continent: String(fields.get('continent')) || undefined,
  };
}

export function showError(error: unknown) {
  status.textContent = String(error);
}
