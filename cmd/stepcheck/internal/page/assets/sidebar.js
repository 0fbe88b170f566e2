// The sidebar: a drawer on a narrow screen, and a mark on the clause that is in view.

import { need } from '../../../../../internal/web/assets/dom.js';
import { sectionInView } from './place.js';

const sidebar = need('#sidebar', HTMLElement);
const menu = need('#menu', HTMLButtonElement);

/** @param {boolean} isOpen */
export function setDrawer(isOpen) {
  menu.setAttribute('aria-expanded', String(isOpen));
  sidebar.classList.toggle('open', isOpen);
}

addEventListener('click', ({ target }) => {
  if (!(target instanceof Element)) return;
  if (menu.contains(target)) setDrawer(!sidebar.classList.contains('open'));
  else if (!sidebar.contains(target) || target.closest('a')) setDrawer(false);
});

const outline = new Map([...sidebar.querySelectorAll('.outline a')].map((link) => [link.getAttribute('href'), link]));

/** Marks the entry of the clause in view or, where that is folded away, of the one that holds it. */
function markCurrent() {
  let entry = outline.get(`#${sectionInView().id}`);
  for (let folded; (folded = entry?.closest('li > details:not([open])')); ) entry = folded.previousElementSibling ?? undefined;
  sidebar.querySelector('[aria-current]')?.removeAttribute('aria-current');
  entry?.setAttribute('aria-current', 'location');
}

let scrollWait = 0;
addEventListener('scroll', () => {
  clearTimeout(scrollWait);
  scrollWait = setTimeout(markCurrent, 100);
});
sidebar.addEventListener('toggle', markCurrent, true);
