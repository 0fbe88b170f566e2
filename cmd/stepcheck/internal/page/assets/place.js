// Going to a place on the page, and knowing where the reader is.

import { need } from '../../../../../internal/web/assets/dom.js';

export const main = need('main', HTMLElement);

/** The overview and the clauses, from the top down. */
export const sections = [...main.querySelectorAll(':scope > [id]')];

/**
 * Returns the element that an address on this page names. An id may have a percent sign of its own.
 * @param {string} hash
 */
export function named(hash) {
  const id = hash.slice(1);
  try {
    return document.getElementById(id) ?? document.getElementById(decodeURIComponent(id));
  } catch {
    return null;
  }
}

/**
 * Unfolds an element, brings it into view and gives it the focus.
 * @param {Element} element
 * @param {ScrollLogicalPosition} [block]
 */
export function reveal(element, block = element.matches('main > *, figure, .steps') ? 'start' : 'center') {
  for (let folded = element.closest('details'); folded; folded = folded.parentElement?.closest('details') ?? null) folded.open = true;
  const scroll = () => element.scrollIntoView({ block });
  scroll();
  // The sections around it take their true heights only once they are in view.
  requestAnimationFrame(() => requestAnimationFrame(() => document.activeElement === element && scroll()));
  if (!(element instanceof HTMLElement)) return;
  if (element.tabIndex < 0) element.tabIndex = -1;
  element.focus({ preventScroll: true });
}

/**
 * Goes to an element as a link would.
 * @param {Element} element
 */
export function jumpTo(element) {
  const { id } = element.closest('[id]') ?? element;
  if (named(location.hash)?.id !== id) history.pushState(null, '', `#${id}`);
  reveal(element);
}

/** Returns the first section that is in view. */
export function sectionInView() {
  const top = need('.bar', HTMLElement).offsetHeight + 32;
  let [low, high] = [0, sections.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sections[middle]?.getBoundingClientRect().bottom ?? 0) > top) high = middle;
    else low = middle + 1;
  }
  return sections[low] ?? main;
}

function followAddress() {
  const target = named(location.hash);
  if (target) reveal(target);
}

// Going back is left to the browser, which knows where the reader was.
addEventListener('click', (event) => {
  const link = event.target instanceof Element && event.target.closest('a[href^="#"]');
  const isPlain = !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
  if (link && isPlain) setTimeout(followAddress);
});
addEventListener('hashchange', () => named(location.hash)?.closest('details:not([open])') && followAddress());
followAddress();
