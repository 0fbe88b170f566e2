// The keys. overlays.html tells the reader of them.

import { need } from '../../../../../internal/web/assets/dom.js';
import { main, reveal, sectionInView } from './place.js';
import { searchBox } from './search.js';
import { setDrawer } from './sidebar.js';
import { hideTip } from './tip.js';

const keyHelp = need('#keys', HTMLDialogElement);
need('#help', HTMLButtonElement).addEventListener('click', () => keyHelp.showModal());
keyHelp.addEventListener('click', () => keyHelp.close());

/** Returns where the reader is: at the focus if that is in view, and otherwise at the top of the window. */
function readersPlace() {
  const focus = document.activeElement;
  const { top = -1, bottom = -1 } = focus && main.contains(focus) ? focus.getBoundingClientRect() : {};
  if (focus && bottom > 0 && top < innerHeight) return focus;
  const section = sectionInView();
  return [...section.querySelectorAll('.step, .p')].findLast((block) => block.getBoundingClientRect().top < 0) ?? section;
}

/**
 * Goes to the next or the previous element of a sort, and round at the end of the page.
 * @param {string} selector
 * @param {'next' | 'previous'} direction
 */
function move(selector, direction) {
  const from = readersPlace();
  const all = [...main.querySelectorAll(selector)].filter((element) => !element.closest('.clause:not(section, [open])'));
  const lies = (/** @type {number} */ side) => (/** @type {Element} */ element) =>
    !element.contains(from) && (from.compareDocumentPosition(element) & side) !== 0;
  const target =
    direction === 'next'
      ? (all.find(lies(Node.DOCUMENT_POSITION_FOLLOWING)) ?? all[0])
      : (all.findLast(lies(Node.DOCUMENT_POSITION_PRECEDING)) ?? all.at(-1));
  if (!target) return;
  reveal(target, selector === '.step' ? 'nearest' : 'center');
  if (target.id) history.replaceState(null, '', `#${target.id}`);
}

const changes = '.clause :is(.line, .p, .formula, .grammar, dd, td, li.step, .title):has(.change), header:has(.tag.new)';
const gaps = '.unreached, .step:has(> .tag)';

/** @type {Record<string, () => void>} */
const actions = {
  '/': () => {
    searchBox.focus();
    searchBox.select();
  },
  '?': () => keyHelp.showModal(),
  j: () => move('.step', 'next'),
  k: () => move('.step', 'previous'),
  n: () => move('.card[id]', 'next'),
  N: () => move('.card[id]', 'previous'),
  c: () => move(changes, 'next'),
  C: () => move(changes, 'previous'),
  u: () => move(gaps, 'next'),
  U: () => move(gaps, 'previous'),
  t: () => need('#theme', HTMLButtonElement).click(),
  Escape: () => {
    hideTip();
    setDrawer(false);
  },
};

addEventListener('keydown', (event) => {
  const isForBrowser = event.ctrlKey || event.metaKey || event.altKey || event.target === searchBox || keyHelp.open;
  const action = actions[event.key];
  if (isForBrowser || !action) return;
  event.preventDefault();
  action();
});
