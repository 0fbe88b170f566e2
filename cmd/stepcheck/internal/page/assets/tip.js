// The box that appears beside a word.

import { need } from '../../../../../internal/web/assets/dom.js';

export const tip = need('#tip', HTMLElement);

/** @type {Element | null} */
let tipSubject = null;

/** Returns the element that the box is about, or null if it is not shown. */
export const subjectOfTip = () => tipSubject;

/**
 * @param {Element} subject
 * @param {Node[]} content
 */
export function showTip(subject, content) {
  hideTip();
  tipSubject = subject;
  subject.setAttribute('aria-describedby', tip.id);
  tip.replaceChildren(...content);
  tip.hidden = false;

  const margin = 8;
  tip.style.left = '0';
  const word = subject.getClientRects()[0] ?? subject.getBoundingClientRect();
  const { width, height } = tip.getBoundingClientRect();
  const left = Math.max(margin, Math.min(word.left - margin, document.documentElement.clientWidth - width - margin));
  const goesAbove = word.bottom + height + margin > innerHeight && word.top > height + need('.bar', HTMLElement).offsetHeight;
  tip.style.left = `${scrollX + left}px`;
  tip.style.top = `${scrollY + (goesAbove ? word.top - height - 4 : word.bottom + 4)}px`;
}

export function hideTip() {
  tipSubject?.removeAttribute('aria-describedby');
  tipSubject = null;
  tip.hidden = true;
  for (const alias of document.querySelectorAll('var.same')) alias.classList.remove('same');
}
