// What the tests use inside a page, to find things by the words that a person would see.

/** @type {(query: string) => HTMLElement[]} */
const all = query => Array.from(document.querySelectorAll(query));

/** @type {(query: string) => HTMLElement[]} */
const visible = query => all(query).filter(element => element.checkVisibility());

/** @type {(text: string | null) => string} */
const squeezed = text => (text ?? "").replace(/\s+/g, " ").trim();

/** @type {(query: string) => string[]} */
const texts = query => visible(query).map(element => squeezed(element.innerText));

/** @type {(words: string) => boolean} */
const shows = words => squeezed(document.body.innerText).includes(words);

/**
 * The link, button or field with this name, or else the first whose name starts so.
 * @type {(name: string) => HTMLElement | undefined}
 */
function control(name) {
  /** @type {(element: any) => string} */
  const nameOf = element =>
    squeezed(element.ariaLabel ?? (element.labels?.[0] ?? element).textContent);
  const controls = visible("a, button, input, select, textarea, summary")
    .filter(element => !element.matches(":disabled"));
  return controls.find(element => nameOf(element) === name)
    ?? controls.find(element => nameOf(element).startsWith(name));
}

/**
 * Where to click on an element, once nothing covers it.
 * @type {(element: HTMLElement | undefined) => {x: number, y: number} | undefined}
 */
function pointOf(element) {
  element?.scrollIntoView({ block: "center", inline: "center", behavior: "instant" });
  const box = element?.getClientRects()[0];
  if (!box) return undefined;
  const [x, y] = [box.left + box.width / 2, box.top + box.height / 2];
  return element.contains(document.elementFromPoint(x, y)) ? { x, y } : undefined;
}
