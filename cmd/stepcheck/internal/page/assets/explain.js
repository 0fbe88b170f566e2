// What the page says of an alias, an operation or a badge that is pointed at, focused or tapped.

import { el, need } from '../../../../../internal/web/assets/dom.js';
import { main, named } from './place.js';
import { aboutReach } from './reach.js';
import { hideTip, showTip, subjectOfTip, tip } from './tip.js';

const typeWords = need('#types', HTMLTemplateElement).content.children;

/** @param {string | undefined} number */
const wordsOfType = (number) => typeWords[Number(number)]?.cloneNode(true) ?? '';

/**
 * Says how an alias came by its type. types.go has the notation.
 * @param {string} reason
 * @param {Element} step in which the alias is written
 */
function aboutReason(reason, step) {
  const [number, type] = reason.split(/[=~]/);
  if (!number) return el('li', {}, 'It starts as ', wordsOfType(type), '.');
  const link = el('a', { href: `#${step.id.slice(0, step.id.lastIndexOf(':'))}:${number}` }, `Step ${number}`);
  return el('li', {}, link, reason.includes('=') ? ' makes it ' : ' leaves it ', wordsOfType(type), '.');
}

/** @param {HTMLElement} alias */
function aboutAlias(alias) {
  const name = el('var', {}, alias.textContent);
  const [type, ...reasons] = alias.dataset.type?.split(' ') ?? [];
  const step = alias.closest('.step');
  if (!type || !step) return [el('p', { class: 'lead' }, 'No type is known for ', name, ' here.')];
  const lead = el('p', { class: 'lead' }, name, ' is ', wordsOfType(type), '.');
  return reasons.length > 0 ? [lead, el('ul', {}, ...reasons.map((reason) => aboutReason(reason, step)))] : [lead];
}

/** @param {Element} alias */
function markNamesakes(alias) {
  let algorithm = alias.closest('.step');
  while (algorithm?.parentElement?.closest('.steps')) algorithm = algorithm.parentElement.closest('.steps');
  for (const other of algorithm?.querySelectorAll('.step var') ?? []) {
    if (other.textContent === alias.textContent) other.classList.add('same');
  }
}

/**
 * Gives the signature of the operation that a link leads to.
 * @param {HTMLAnchorElement} link
 */
function aboutOperation(link) {
  const definition = named(link.hash);
  const parts = definition?.matches('.clause') ? [...definition.querySelectorAll('.title, .signature')] : [];
  return parts.map((part) => part.cloneNode(true));
}

/** @param {HTMLElement} subject */
function explain(subject) {
  if (subject === subjectOfTip()) return;
  const about = subject instanceof HTMLAnchorElement ? aboutOperation(subject) : undefined;
  const content = about ?? (subject.matches('var') ? aboutAlias(subject) : aboutReach(subject));
  if (content.length === 0) return hideTip();
  showTip(subject, content);
  if (subject.matches('var')) markNamesakes(subject);
}

/**
 * @param {Event} event
 * @param {string} selector
 */
function subjectOf({ target }, selector) {
  const subject = target instanceof Element && main.contains(target) ? target.closest(selector) : null;
  return subject instanceof HTMLElement ? subject : null;
}

/** @param {Event} event */
const isInTip = ({ target }) => target instanceof Node && tip.contains(target);

const explained = 'var[tabindex], a.op';

/** The wait before the box follows the pointer, which may only be passing. */
let pointerWait = 0;

addEventListener('pointerover', (event) => {
  clearTimeout(pointerWait);
  const isHeldOpen = subjectOfTip()?.matches('button');
  if (event.pointerType === 'touch' || isInTip(event) || isHeldOpen) return;
  const subject = subjectOf(event, explained);
  if (subject) pointerWait = setTimeout(() => explain(subject), subject.matches('var') ? 60 : 350);
  else if (subjectOfTip() !== document.activeElement) pointerWait = setTimeout(hideTip, 200);
});
addEventListener('focusin', (event) => {
  clearTimeout(pointerWait);
  const subject = subjectOf(event, 'var[tabindex], a.op:focus-visible');
  if (subject) explain(subject);
  else if (!isInTip(event) && event.target !== subjectOfTip()) hideTip();
});
addEventListener('click', (event) => {
  clearTimeout(pointerWait);
  const subject = subjectOf(event, 'var[tabindex], button.reach');
  if (subject?.matches('button') && subject === subjectOfTip()) hideTip();
  else if (subject) explain(subject);
  else if (!isInTip(event) || event.target instanceof HTMLAnchorElement) hideTip();
});
