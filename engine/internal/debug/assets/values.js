// Values, as rows that unfold.

/** @import { Row, Unfolded } from './client.js' */
import { el } from '../../../../internal/web/assets/dom.js';
import { inOrder } from './colour.js';

/** @type {Record<string, string>} */
const subscripts = { number: '𝔽', bigint: 'ℤ' };

/**
 * Returns a value in one line.
 * @param {Row} row
 */
export function valueOf({ completion, kind = 'none', text, remark }) {
  const value = el('span', { class: 'shown' });
  if (completion) value.append(el('span', { class: `completion ${completion}`, title: `a ${completion} completion` }, completion), ' ');
  const subscript = subscripts[kind];
  const words = el('span', { class: kind === 'enum' ? kind : `is-${kind}` }, inOrder(text));
  if (subscript) words.append(el('sub', {}, subscript));
  value.append(words);
  if (remark) value.append(' ', el('span', { class: 'remark' }, remark));
  return value;
}

/** Returns a set of names that has none to begin with, not even "constructor" or "__proto__". */
export function noneUnfolded() {
  return /** @type {Unfolded} */ (Object.create(null));
}

/** A list of rows. It remembers which are unfolded from one moment to the next. */
export class RowList {
  unfolded = noneUnfolded();
  /** @type {Map<string, string>} what each row showed at the moment before */
  #earlier = new Map();
  /** @type {Map<string, string>} */
  #present = new Map();
  #moment = 0;
  #owner = 0;
  #list;
  #refresh;

  /**
   * @param {HTMLElement} list
   * @param {() => void} refresh asks for the rows again
   */
  constructor(list, refresh) {
    this.#list = list;
    this.#refresh = refresh;
  }

  /**
   * @param {Row[]} rows
   * @param {number} moment
   * @param {number} owner such as a call. What has changed is marked for as long as that stays the same.
   */
  show(rows, moment, owner) {
    const compares = owner === this.#owner && this.#present.size > 0;
    if (!compares || moment !== this.#moment) this.#earlier = compares ? this.#present : new Map();
    [this.#present, this.#moment, this.#owner] = [new Map(), moment, owner];
    const focused = this.#list.contains(document.activeElement) ? document.activeElement?.getAttribute('data-path') : null;
    this.#list.replaceChildren(...this.#items(rows, this.unfolded, []));
    [...this.#list.querySelectorAll('button')].find(({ dataset }) => dataset.path === focused)?.focus({ preventScroll: true });
  }

  /**
   * @param {Row[]} rows
   * @param {Unfolded} open
   * @param {string[]} above
   * @returns {HTMLElement[]}
   */
  #items(rows, open, above) {
    return rows.map((row) => {
      const path = JSON.stringify([...above, row.name]);
      const name = el(row.role === 'alias' ? 'var' : 'span', { class: `name is-${row.role}` }, row.name);
      const line = el(row.folds ? 'button' : 'div', { class: 'row', 'data-path': path }, name, ' ', valueOf(row));
      const summary = line.textContent ?? '';
      const isNew = !this.#earlier.has(path) && above.length === 0 && this.#earlier.size > 0;
      line.title = summary;
      line.classList.toggle('changed', isNew || (this.#earlier.get(path) ?? summary) !== summary);
      this.#present.set(path, summary);
      const within = open[row.name];
      if (row.folds) {
        line.setAttribute('aria-expanded', String(Boolean(within)));
        line.addEventListener('click', () => {
          if (within) delete open[row.name];
          else open[row.name] = noneUnfolded();
          this.#refresh();
        });
      }
      return el('li', {}, line, ...(within && row.rows ? [el('ul', {}, ...this.#items(row.rows, within, [...above, row.name]))] : []));
    });
  }
}
