// Search: clauses and productions by name first, then all of the text.

import { el, need } from '../../../../../internal/web/assets/dom.js';
import { jumpTo, main } from './place.js';

export const searchBox = need('#search', HTMLInputElement);
const results = need('#results', HTMLElement);
const maxResults = 50;

/**
 * @typedef {object} Entry
 * @property {Element} element
 * @property {string} text
 * @property {string} folded the text in lower case
 * @property {boolean} isName whether it is a clause or a production, and not running text
 */

/** @type {Entry[] | undefined} */
let entries;

/**
 * Returns the words of an element, without the labels and the remarks that the page has added.
 * @param {Element} element
 */
function wordsOf(element) {
  const isAdded = (/** @type {Node} */ node) => node instanceof Element && node.matches('.label, .reach, .card, .uses, .card-head');
  const text = [...element.childNodes].map((node) => (isAdded(node) ? '' : node.textContent)).join('');
  return text.replace(/\s+/g, ' ').trim();
}

function readEntries() {
  /** @type {(element: Element | null, text: string, isName: boolean) => Entry} */
  const entry = (element, text, isName) => ({ element: element ?? main, text, folded: text.toLowerCase(), isName });
  const all = (/** @type {string} */ selector) => [...main.querySelectorAll(selector)];
  return [
    ...all('.title').map((title) => entry(title.closest('.clause'), wordsOf(title), true)),
    ...all('.production[id] > :first-child').map((name) => entry(name.parentElement, name.textContent, true)),
    ...all('.card').map((card) => entry(card, [...card.children].map((part) => part.textContent).join(' '), false)),
    ...all('.line, .p, .formula, .text :is(ul, ol:not(.steps)) > li:not(.uses *, .card *), td, dd, figcaption').map((block) =>
      entry(block, wordsOf(block), false),
    ),
  ];
}

/** @param {Element} element */
const numberOf = (element) => element.closest('.clause')?.querySelector('.number')?.textContent ?? '';

/**
 * Returns how well an entry fits, from 0 for the best, or -1 if it does not.
 * @param {Entry} entry
 * @param {string} query
 * @param {string[]} words of the query
 */
function rankOf({ element, folded, isName }, query, words) {
  if (isName && /^([a-z]\.|\d)/.test(query) && element.matches('.clause') && numberOf(element).toLowerCase() === query) return 0;
  if (!words.every((word) => folded.includes(word))) return -1;
  if (!isName) return folded.includes(query) ? 4 : 5;
  const name = folded.replace(/^\w+ semantics: /, '').replace(/ \(.*/, '');
  if (name === query) return 0;
  if (name.startsWith(query) || name.endsWith(`.${query}`)) return 1;
  return name.includes(query) ? 2 : 3;
}

/** @param {string} query */
function find(query) {
  const words = query.split(' ');
  const ranked = (entries ??= readEntries()).map((entry) => ({ entry, rank: rankOf(entry, query, words) }));
  return ranked
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ entry }) => entry);
}

/**
 * Returns an entry's text from near its match, with that picked out.
 * @param {Entry} entry
 * @param {string} query
 */
function excerpt({ text, folded, isName }, query) {
  const sought = folded.includes(query) ? query : (query.split(' ')[0] ?? '');
  const at = folded.indexOf(sought);
  if (at < 0) return [text];
  const before = isName || at < 30 ? text.slice(0, at) : `…${text.slice(text.indexOf(' ', at - 30) + 1, at)}`;
  return [before, el('mark', {}, text.slice(at, at + sought.length)), text.slice(at + sought.length, at + 200)];
}

/** @param {Entry} entry */
function whereIs({ element }) {
  if (element.matches('.clause')) return numberOf(element);
  const title = element.closest('.clause')?.querySelector('.title')?.textContent.replace(/ \(.*/, '') ?? '';
  return element.matches('.line.step') ? `${title}, step ${element.id.slice(element.id.lastIndexOf(':') + 1)}` : title;
}

/** @type {Entry[]} */
let found = [];
let selected = 0;

/** @param {number} index */
function select(index) {
  results.querySelector('[aria-selected]')?.removeAttribute('aria-selected');
  selected = (index + found.length) % found.length;
  const option = results.children[selected];
  option?.setAttribute('aria-selected', 'true');
  option?.scrollIntoView({ block: 'nearest' });
  searchBox.setAttribute('aria-activedescendant', option?.id ?? '');
}

/** @param {boolean} isOpen */
function setResults(isOpen) {
  results.hidden = !isOpen;
  searchBox.setAttribute('aria-expanded', String(isOpen));
}

function search() {
  // The notation's own signs are not on the page, so _len_ finds len.
  const query = searchBox.value.toLowerCase().replace(/\b_|_\b|[*~|`]/g, '').replace(/\s+/g, ' ').trim();
  setResults(query !== '');
  const all = query ? find(query) : [];
  found = all.slice(0, maxResults);
  results.replaceChildren(
    ...found.map((entry, i) => {
      const option = el('li', { role: 'option', id: `result#${i}` });
      option.append(el('span', {}, ...excerpt(entry, query)), el('small', {}, whereIs(entry)));
      option.addEventListener('click', () => choose(entry));
      return option;
    }),
  );
  if (all.length === 0) results.append(el('li', { role: 'presentation' }, 'Nothing on this page matches.'));
  if (all.length > maxResults) results.append(el('li', { role: 'presentation' }, `And ${all.length - maxResults} more.`));
  select(0);
}

/** @param {Entry | undefined} entry */
function choose(entry) {
  if (!entry) return;
  setResults(false);
  jumpTo(entry.element);
}

searchBox.addEventListener('input', search);
searchBox.addEventListener('focus', search);
searchBox.addEventListener('blur', () => setResults(false));
results.addEventListener('mousedown', (event) => event.preventDefault()); // which would take the focus before the click
searchBox.addEventListener('keydown', (event) => {
  if (event.key === 'ArrowDown') select(selected + 1);
  else if (event.key === 'ArrowUp') select(selected - 1);
  else if (event.key === 'Enter') choose(found[selected]);
  else if (event.key === 'Escape') searchBox.blur();
  else return;
  event.preventDefault();
});
