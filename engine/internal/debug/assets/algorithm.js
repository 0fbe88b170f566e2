// The specification's side: the algorithm that is running, or one that the reader has looked up.

/** @import { AlgorithmView, Ending, Frame, Held, Row, StepRef } from './client.js' */
import { el, need, setHTML } from '../../../../internal/web/assets/dom.js';
import { fetchAlgorithm } from './client.js';
import { reveal } from './program.js';
import { RowList, valueOf } from './values.js';

export const endingTitles = {
  completed: 'The program has ended',
  threw: 'Uncaught exception',
  undecided: 'The run cannot go on',
  fault: 'The specification went wrong',
};

/** @type {Record<string, string>} */
const outcomeTitles = { pass: 'The test passes', fail: 'The test fails', undecided: 'The test is undecided' };

export class AlgorithmPane {
  #box = need('#reading', HTMLElement);
  #tip = need('#tip', HTMLElement);
  #resultList = el('ul', { class: 'rows' });
  /** @type {Held | undefined} */
  #held;
  /** @type {number | undefined} */
  #shown;
  #browsing = false;
  /** @type {StepRef[]} */
  #breakpoints = [];
  #on;

  /**
   * @param {{ toggleStep(at: StepRef): void, lookUp(name: string): void, unfold(alias: string): void, seek(moment: number): void,
   *   refresh(): void }} on
   */
  constructor(on) {
    this.#on = on;
    this.result = new RowList(this.#resultList, on.refresh);
    this.#box.addEventListener('click', ({ target }) => this.#clicked(target));
    this.#box.addEventListener('pointerover', ({ target }) => this.#pointedAt(target));
    for (const type of ['pointerleave', 'scroll']) this.#box.addEventListener(type, () => this.#pointedAt(null));
  }

  get isBrowsing() {
    return this.#browsing;
  }

  /**
   * @param {Held} held
   * @param {number} moment
   * @param {boolean} follows whether to turn to the running step
   */
  async show(held, moment, follows) {
    const { frame } = held;
    const view = frame && (await fetchAlgorithm(frame.algorithm));
    this.#held = held;
    const notice = need('#notice', HTMLElement);
    notice.hidden = !held.notice;
    notice.textContent = held.notice ?? '';
    if (this.#browsing && !follows) return;
    this.#setBrowsing(false);
    if (!view) {
      this.#shown = undefined;
      this.#box.replaceChildren(...(held.ending ? [this.#ending(held.ending)] : []));
      return;
    }
    this.#display(frame.algorithm, view);
    this.#showProductions(frame.form ?? '');
    const current = this.#markRun(frame);
    const remark = frame.index === 0 ? this.#remark(held) : undefined;
    if (remark) {
      if (current) current.append(remark);
      else this.#box.prepend(remark);
    }
    this.result.show(held.event.result ?? [], moment, moment);
    if (follows && current) reveal(this.#box, current);
  }

  /**
   * Shows an algorithm apart from the run.
   * @param {StepRef} at
   */
  async browse({ algorithm, step }) {
    const view = await fetchAlgorithm(algorithm);
    this.#display(algorithm, view);
    this.#showProductions(view.grammar);
    this.#setBrowsing(true);
    const wanted = this.#step(step);
    if (wanted) reveal(this.#box, wanted);
    (wanted ?? this.#box).querySelector('button')?.focus({ preventScroll: true });
  }

  /** @param {StepRef[]} breakpoints */
  showBreakpoints(breakpoints) {
    this.#breakpoints = breakpoints;
    for (const button of this.#box.querySelectorAll('.stop')) {
      const isSet = breakpoints.some(({ algorithm, step }) => algorithm === this.#shown && step === placeOf(button));
      button.setAttribute('aria-pressed', String(isSet));
    }
  }

  /** @param {boolean} browsing */
  #setBrowsing(browsing) {
    this.#browsing = browsing;
    need('#browsing', HTMLElement).hidden = !browsing;
  }

  /** @param {string} markup */
  #showProductions(markup) {
    setHTML(need('.productions', HTMLElement, this.#box), markup);
  }

  /** @param {number} place */
  #step(place) {
    return this.#box.querySelector(`.step[data-step="${place}"]`);
  }

  /**
   * Shows an algorithm with no marks of the run.
   * @param {number} id
   * @param {AlgorithmView} view
   */
  #display(id, view) {
    this.#tip.hidden = true;
    if (id === this.#shown) {
      for (const added of this.#box.querySelectorAll('.inline, .callout')) added.remove();
      for (const step of this.#box.querySelectorAll('.step')) {
        step.classList.remove('visited', 'current', 'waiting', 'wrong');
        step.removeAttribute('aria-current');
      }
      return;
    }
    this.#shown = id;
    this.#box.replaceChildren(
      el('header', {}, setHTML(el('h3'), view.heading), el('span', { class: 'place' }, view.place)),
      el('div', { class: 'text productions' }),
      setHTML(el('div'), view.steps),
    );
    this.#box.scrollTo(0, 0);
    for (const place of view.stops) {
      const step = this.#step(place);
      const label = step?.querySelector(':scope > .label');
      const button = el('button', { type: 'button', class: label ? 'label stop' : 'stop', title: 'Breakpoint' }, label?.textContent ?? '');
      button.setAttribute('aria-label', `Breakpoint at step ${view.numbers[place] || place + 1}`);
      if (label) label.replaceWith(button);
      else step?.prepend(button);
    }
    this.showBreakpoints(this.#breakpoints);
  }

  /**
   * Marks the steps that a call has taken, each with the alias that it gave a value, and returns the one under way.
   * @param {Frame} frame
   */
  #markRun(frame) {
    /** @type {Map<string, Element>} */
    const setters = new Map();
    for (const place of frame.visited) {
      const step = this.#step(place);
      step?.classList.add('visited');
      const alias = step && aliasSetBy(step);
      if (alias && place !== frame.step) setters.set(alias, step);
    }
    for (const row of frame.aliases) setters.get(row.name)?.append(el('span', { class: 'inline' }, valueOf(row)));
    const current = this.#step(frame.step);
    const { event, ending } = this.#held ?? {};
    current?.setAttribute('aria-current', 'step');
    current?.classList.add('current');
    current?.classList.toggle('waiting', frame.index > 0);
    current?.classList.toggle('wrong', frame.index === 0 && (Boolean(ending) || event?.kind === 'violation'));
    return current;
  }

  /**
   * Returns what there is to say within the step under way.
   * @param {Held} held
   */
  #remark({ event, ending }) {
    if (ending) return this.#ending(ending);
    switch (event.kind) {
      case 'returned':
        return el('div', { class: 'callout returned' }, el('b', {}, 'Returned'), this.#resultList);
      case 'resumed':
        return el('div', { class: 'callout' }, el('b', {}, 'Resumed'), ' This step goes on after another evaluation has run.');
      case 'violation':
        return el('div', { class: 'callout fault' }, el('b', {}, 'A value is outside its type'), setHTML(el('p'), event.message ?? ''));
      default:
        return undefined;
    }
  }

  /** @param {Ending} ending */
  #ending({ kind, message, thrown, outcome, reason }) {
    const card = el('div', { class: `callout ending ${outcome ?? kind}` }, el('b', {}, outcomeTitles[outcome ?? ''] ?? endingTitles[kind]));
    if (outcome && kind !== 'completed') card.append(el('p', {}, `${endingTitles[kind]}:`));
    if (message) card.append(setHTML(el('p', { class: kind === 'threw' ? 'exception' : '' }), message));
    if (reason) card.append(el('p', {}, reason));
    if (thrown) {
      const button = el('button', { type: 'button' }, 'Go to where it was thrown');
      button.addEventListener('click', () => this.#on.seek(thrown));
      card.append(button);
    }
    return card;
  }

  /** @param {EventTarget | null} target */
  #clicked(target) {
    if (!(target instanceof Element) || this.#shown === undefined) return;
    const name = target.closest('.op')?.getAttribute('data-op');
    const alias = this.#aliasAt(target);
    if (target.matches('.stop')) this.#on.toggleStep({ algorithm: this.#shown, step: placeOf(target) });
    else if (name) this.#on.lookUp(name);
    else if (alias) this.#on.unfold(alias.name);
  }

  /**
   * @param {EventTarget | null} target
   * @returns {Row | undefined}
   */
  #aliasAt(target) {
    const isAlias = target instanceof Element && target.matches('var') && !target.closest('.rows') && !this.#browsing;
    return isAlias ? this.#held?.frame?.aliases.find(({ name }) => name === target.textContent) : undefined;
  }

  /** @param {EventTarget | null} target */
  #pointedAt(target) {
    const alias = this.#aliasAt(target);
    this.#tip.hidden = !alias;
    if (!alias || !(target instanceof Element)) return;
    this.#tip.replaceChildren(valueOf(alias));
    const { left, bottom } = target.getBoundingClientRect();
    this.#tip.style.left = '0';
    this.#tip.style.left = `${Math.max(0, Math.min(left, innerWidth - this.#tip.offsetWidth - 8))}px`;
    this.#tip.style.top = `${bottom + 4}px`;
  }
}

/**
 * Returns the place in its algorithm of the step that holds an element.
 * @param {Element} element
 */
function placeOf(element) {
  return Number(element.closest('.step')?.getAttribute('data-step'));
}

/**
 * Returns the alias of a step that starts "Let x be" or "Set x to".
 * @param {Element} step
 */
function aliasSetBy(step) {
  return /^\S* (?:Let|Set) (\S+) (?:be|to) /.exec(step.textContent ?? '')?.[1];
}
