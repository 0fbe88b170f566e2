// Finds an algorithm, whether or not it is running.

/** @import { Match } from './client.js' */
import { el, need } from '../../../../internal/web/assets/dom.js';
import { fetchMatches } from './client.js';
import { titleOf } from './panels.js';

export class SearchBox {
  #dialog = need('#search', HTMLDialogElement);
  #query = need('#query', HTMLInputElement);
  #list = need('#matches', HTMLElement);
  /** @type {Match[]} */
  #matches = [];
  #chosen = 0;
  #searching = Promise.resolve();
  #on;

  /** @param {{ open(algorithm: number): void, complain(error: unknown): void }} on */
  constructor(on) {
    this.#on = on;
    this.#query.addEventListener('input', () => this.#search());
    this.#query.addEventListener('keydown', (event) => {
      if (event.key === 'Enter') void this.#searching.then(() => this.#open(this.#chosen));
      else if (event.key === 'ArrowDown') this.#choose(this.#chosen + 1);
      else if (event.key === 'ArrowUp') this.#choose(this.#chosen - 1);
      else return;
      event.preventDefault();
    });
  }

  show() {
    this.#dialog.showModal();
    this.#query.select();
  }

  /**
   * Opens the algorithm with a name, or offers those that share it.
   * @param {string} name
   */
  async lookUp(name) {
    this.#query.value = name;
    await this.#search();
    const [only, ...others] = this.#matches.filter((match) => match.name === name);
    if (only && others.length === 0) this.#on.open(only.algorithm);
    else this.show();
  }

  #search() {
    const query = this.#query.value;
    this.#searching = fetchMatches(query).then((matches) => {
      if (query === this.#query.value) this.#offer(matches);
    }, this.#on.complain);
    return this.#searching;
  }

  /** @param {Match[]} matches */
  #offer(matches) {
    this.#matches = matches;
    const options = matches.map((match, i) => {
      const option = el('li', { role: 'option', id: `match-${i}`, class: 'entry' }, titleOf(match));
      option.addEventListener('click', () => this.#open(i));
      return option;
    });
    const isFruitless = matches.length === 0 && this.#query.value.trim() !== '';
    this.#list.replaceChildren(...(isFruitless ? [el('li', { class: 'nothing' }, 'No algorithm with steps has that name.')] : options));
    this.#choose(0);
  }

  /** @param {number} index */
  #choose(index) {
    this.#chosen = Math.max(0, Math.min(index, this.#matches.length - 1));
    for (const [i, option] of [...this.#list.children].entries()) option.setAttribute('aria-selected', String(i === this.#chosen));
    this.#query.setAttribute('aria-activedescendant', `match-${this.#chosen}`);
    this.#list.children[this.#chosen]?.scrollIntoView({ block: 'nearest' });
  }

  /** @param {number} index */
  #open(index) {
    const match = this.#matches[index];
    if (!match) return;
    this.#dialog.close();
    this.#on.open(match.algorithm);
  }
}
