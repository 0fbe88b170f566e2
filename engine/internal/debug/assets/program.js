// The program's side: its files, the running node, breakpoints on lines, and editing.
// A transparent textarea lies over the coloured text, which lies over the marks.

/** @import { Extent, FileLine, Held, Position, ProgramFile, SourceText } from './client.js' */
import { el, need } from '../../../../internal/web/assets/dom.js';
import { fetchSource } from './client.js';
import { coloured, inOrder } from './colour.js';

const lineHeight = 20; // as in the styles

/**
 * Scrolls a box, and no other, so that an element within it can be seen.
 * @param {Element} box
 * @param {Element} element
 * @param {number} [margin] on the left, which something else covers
 */
export function reveal(box, element, margin = 0) {
  const outer = box.getBoundingClientRect();
  const inner = element.getClientRects()[0] ?? outer;
  const bottom = Math.min(element.getBoundingClientRect().bottom, inner.top + outer.height / 2);
  const covered = box.querySelector(':scope > header')?.clientHeight ?? 0;
  if (inner.top < outer.top + covered || bottom > outer.bottom - Math.min(48, outer.height / 6)) {
    box.scrollTop += inner.top - outer.top - covered - (outer.height - covered) / 3;
  }
  if (inner.left + box.scrollLeft < outer.right - 96) box.scrollLeft = 0;
  else if (inner.left < outer.left + margin || inner.left > outer.right - 96) box.scrollLeft += inner.left - outer.left - outer.width / 2;
}

/**
 * Returns what becomes of each line's number when a text is edited in one place.
 * @param {string[]} before
 * @param {string[]} after
 * @returns {(line: number) => number}
 */
function lineMoves(before, after) {
  let tail = 0;
  while (tail < Math.min(before.length, after.length) && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return (line) => (line > before.length - tail ? line + after.length - before.length : Math.min(line, after.length));
}

export class ProgramPane {
  #box = need('#code', HTMLElement);
  #editor = need('#editor', HTMLTextAreaElement);
  #gutter = need('#gutter', HTMLElement);
  #marks = need('#marks', HTMLElement);
  #band = need('#band', HTMLElement);
  /** @type {Held | undefined} */
  #held;
  /** @type {SourceText | undefined} */
  #source;
  /** @type {string[]} */
  #lines = [];
  /** @type {Map<string, string>} the texts that have been edited and not yet run */
  #drafts = new Map();
  /** @type {FileLine[]} */
  #breakpoints = [];
  /** @type {FileLine[]} the breakpoints as they were before the drafts moved them */
  #unmoved = [];
  #on;

  /** @param {{ toggleLine(at: FileLine): void, setLines(lines: FileLine[]): void, attempt(task: () => Promise<void>): void }} on */
  constructor(on) {
    this.#on = on;
    this.#editor.addEventListener('input', () => this.#edited());
    this.#gutter.addEventListener('click', ({ clientY }) => {
      const top = need('#numbers', HTMLElement).getBoundingClientRect().top;
      this.#toggle(Math.floor((clientY - top) / lineHeight) + 1);
    });
    need('#discard', HTMLElement).addEventListener('click', () => {
      this.#drafts.clear();
      on.setLines(this.#unmoved);
      if (this.#source) this.#display(this.#source);
    });
  }

  get isEdited() {
    return this.#drafts.size > 0;
  }

  get edits() {
    return Object.fromEntries(this.#drafts);
  }

  /** Forgets the drafts, which have become the program. */
  accept() {
    this.#drafts.clear();
  }

  get hasFocus() {
    return document.activeElement === this.#editor;
  }

  focus() {
    this.#editor.focus({ preventScroll: true });
  }

  toggleAtCaret() {
    this.#toggle(this.#editor.value.slice(0, this.#editor.selectionStart).split('\n').length);
  }

  /**
   * @param {Held} held
   * @param {boolean} follows whether to turn to the running node
   */
  async show(held, follows) {
    const sameFile = held.files.find((file) => file.name === this.#source?.name);
    const stays = follows ? (sameFile ?? held.files[0])?.source : this.#source?.id;
    const source = await fetchSource((follows ? held.frame?.node?.source : undefined) ?? stays ?? 0);
    this.#held = held;
    this.#display(source);
    const running = this.#marks.querySelector('.node');
    if (follows && running) reveal(this.#box, running, this.#gutter.offsetWidth);
  }

  /**
   * Turns to a line of a file.
   * @param {FileLine} at
   */
  async open({ file, line }) {
    const id = this.#held?.files.find(({ name }) => name === file)?.source;
    if (id === undefined) return;
    this.#display(await fetchSource(id));
    this.#box.scrollTop = (line - 1) * lineHeight - this.#box.clientHeight / 3;
  }

  /** @param {FileLine[]} breakpoints */
  showBreakpoints(breakpoints) {
    this.#breakpoints = breakpoints;
    const dots = breakpoints
      .filter(({ file }) => file === this.#source?.name)
      .map(({ line }) => {
        const dot = el('span', { 'data-line': String(line) });
        dot.style.top = `${(line - 1) * lineHeight}px`;
        return dot;
      });
    need('#dots', HTMLElement).replaceChildren(...dots);
  }

  /** @param {number} line */
  #toggle(line) {
    if (this.#source?.name && 1 <= line && line <= this.#lines.length) this.#on.toggleLine({ file: this.#source.name, line });
  }

  /** @param {SourceText} source */
  #display(source) {
    const text = this.#drafts.get(source.name) ?? source.text.replace(/\r\n?/g, '\n');
    const file = this.#held?.files.find(({ source: id }) => id === source.id);
    if (source.name !== this.#source?.name) this.#box.scrollTo(0, 0);
    if (text !== this.#editor.value || this.#lines.length === 0) {
      this.#editor.value = text;
      this.#typeset(text);
    }
    this.#source = source;
    this.#editor.readOnly = !file || Boolean(file.harness);
    this.#showFiles();
    this.#mark();
    this.showBreakpoints(this.#breakpoints);
  }

  /** @param {string} text */
  #typeset(text) {
    this.#lines = text.split('\n');
    need('#coloured', HTMLElement).replaceChildren(coloured(text));
    need('#numbers', HTMLElement).textContent = this.#lines.map((_, i) => i + 1).join('\n');
  }

  #edited() {
    if (!this.#source) return;
    const { name, text } = this.#source;
    const before = this.#lines;
    if (!this.isEdited) this.#unmoved = this.#breakpoints;
    if (this.#editor.value === text) this.#drafts.delete(name);
    else this.#drafts.set(name, this.#editor.value);
    this.#typeset(this.#editor.value);
    this.#editor.scrollTo(0, 0); // it is the box that scrolls
    if (before.length !== this.#lines.length) this.#moveBreakpoints(name, lineMoves(before, this.#lines));
    this.#showFiles();
    this.#mark();
  }

  /**
   * @param {string} file
   * @param {(line: number) => number} to
   */
  #moveBreakpoints(file, to) {
    const moved = new Set(this.#breakpoints.filter((at) => at.file === file).map(({ line }) => to(line)));
    const others = this.#breakpoints.filter((at) => at.file !== file);
    if (moved.size > 0) this.#on.setLines([...others, ...[...moved].map((line) => ({ file, line }))]);
  }

  #showFiles() {
    /** @type {ProgramFile[]} */
    const files = [...(this.#held?.files ?? [])];
    for (const id of new Set([this.#held?.frame?.node?.source, this.#source?.id])) {
      if (id !== undefined && !files.some(({ source }) => source === id)) files.push({ name: '', source: id });
    }
    const tabs = files.map(({ name, source, edited }) => {
      const label = inOrder(name.split('/').at(-1) || 'text that a step parsed');
      const tab = el('button', { type: 'button', title: name, 'aria-current': String(source === this.#source?.id) }, label);
      tab.classList.toggle('edited', Boolean(edited) || this.#drafts.has(name));
      tab.addEventListener('click', () => this.#on.attempt(async () => this.#display(await fetchSource(source))));
      return tab;
    });
    const row = need('#files', HTMLElement);
    row.replaceChildren(...tabs);
    const current = row.querySelector('[aria-current="true"]');
    if (current) reveal(row, current);
    need('#draft', HTMLElement).hidden = !this.isEdited;
  }

  /** Marks the running node, and more faintly the statement that it is in. */
  #mark() {
    const { node, statement } = this.#held?.frame ?? {};
    const shown = node && node.source === this.#source?.id && !this.#drafts.has(this.#source.name);
    this.#band.hidden = !shown;
    this.#marks.replaceChildren();
    if (!shown) return;
    const around = statement && holds(statement, node) ? statement : node;
    const running = el('mark', { class: 'node' }, this.#between(node.start, node.end));
    this.#marks.append(
      this.#between({ line: around.start.line, column: 1 }, around.start),
      el('mark', { class: 'statement' }, this.#between(around.start, node.start), running, this.#between(node.end, around.end)),
    );
    this.#marks.style.top = `${(around.start.line - 1) * lineHeight}px`;
    this.#band.style.top = `${(node.start.line - 1) * lineHeight}px`;
  }

  /**
   * @param {Position} from
   * @param {Position} to
   */
  #between(from, to) {
    const lines = this.#lines.slice(from.line - 1, to.line);
    lines.push([...(lines.pop() ?? '')].slice(0, to.column - 1).join(''));
    lines.unshift([...(lines.shift() ?? '')].slice(from.column - 1).join(''));
    return inOrder(lines.join('\n'));
  }
}

/**
 * @param {Extent} outer
 * @param {Extent} inner
 */
function holds(outer, inner) {
  /** @type {(a: Position, b: Position) => boolean} */
  const ordered = (a, b) => (a.line - b.line || a.column - b.column) <= 0;
  return outer.source === inner.source && ordered(outer.start, inner.start) && ordered(inner.end, outer.end);
}
