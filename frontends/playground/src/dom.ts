// Small helpers for the document. Strings always become text, never markup.

export function element<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** The names that are typed in a field. */
export function names(id: string): string[] {
  return element<HTMLInputElement>(id).value.match(/[^\s,]+/g) ?? [];
}

export function download(name: string, contents: BlobPart): void {
  const href = URL.createObjectURL(new Blob([contents]));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function counted(count: number | string, one: string, several = `${one}s`): string {
  return `${count} ${String(count) === "1" ? one : several}`;
}

let noticeTimer: number | undefined;

/** Says something in passing, at the foot of the page. */
export function notify(message: string): void {
  element("notice").textContent = message;
  clearTimeout(noticeTimer);
  noticeTimer = window.setTimeout(() => element("notice").replaceChildren(), 7000);
}
