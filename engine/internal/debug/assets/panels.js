// The lists around the two sides: the stack, the breakpoints and the output.

/** @import { Breakpoints, FileLine, Held, Output, StepRef } from './client.js' */
import { el, need } from '../../../../internal/web/assets/dom.js';
import { inOrder } from './colour.js';
import { reveal } from './program.js';

const origins = { resumed: 'resumed by', job: 'a job, run by the host', host: 'called by the host' };

let shownOutput = '';

/**
 * @param {Record<string, string>} attributes
 * @param {() => void} act
 * @param {...(Node | string)} children
 */
function pressable(attributes, act, ...children) {
  const button = el('button', { type: 'button', ...attributes }, ...children);
  button.addEventListener('click', act);
  return button;
}

/** @param {{ name?: string, qualifier?: string }} algorithm */
export function titleOf({ name = '', qualifier = '' }) {
  return el('span', { class: 'title', title: `${name} ${qualifier}` }, inOrder(name), ' ', el('small', {}, inOrder(qualifier)));
}

/**
 * @param {Held} held
 * @param {{ select(frame: number): void, listMore(): void }} on
 */
export function showStack({ stack, depth, frame }, on) {
  const list = need('#stack', HTMLElement);
  const hadFocus = list.contains(document.activeElement);
  const items = stack.map((entry, index) => {
    const attributes = { class: 'entry', 'aria-current': String(index === frame?.index) };
    const button = pressable(attributes, () => on.select(index), titleOf(entry));
    if (entry.line) button.append(el('span', { class: 'at-line' }, `line ${entry.line}`));
    button.append(el('span', { class: 'number' }, entry.number));
    return el('li', {}, button, ...(entry.origin ? [el('div', { class: 'origin' }, origins[entry.origin])] : []));
  });
  if (depth > stack.length) {
    items.push(el('li', {}, pressable({ class: 'entry more' }, on.listMore, `${(depth - stack.length).toLocaleString('en')} more`)));
  }
  list.replaceChildren(...items);
  need('#depth', HTMLElement).textContent = depth ? depth.toLocaleString('en') : '';
  const selected = list.querySelector('[aria-current="true"]');
  if (!(selected instanceof HTMLElement)) return;
  if (hadFocus) selected.focus({ preventScroll: true });
  if (list.dataset.selected !== `${frame?.call}`) reveal(list, selected);
  list.dataset.selected = `${frame?.call}`;
}

/**
 * @param {Breakpoints} breakpoints
 * @param {{ openStep(at: StepRef): void, toggleStep(at: StepRef): void, openLine(at: FileLine): void, toggleLine(at: FileLine): void }} on
 */
export function listBreakpoints({ steps, lines, exceptions }, on) {
  /** @type {(title: Node, number: string, open: () => void, remove: () => void) => HTMLElement} */
  const item = (title, number, open, remove) =>
    el(
      'li',
      {},
      pressable({ class: 'entry' }, open, title, el('span', { class: 'number' }, number)),
      pressable({ class: 'remove', 'aria-label': `Remove the breakpoint at ${title.textContent}${number}` }, remove, '×'),
    );
  need('#breakpoints', HTMLElement).replaceChildren(
    ...lines.map((at) => item(titleOf({ name: at.file }), `line ${at.line}`, () => on.openLine(at), () => on.toggleLine(at))),
    ...steps.map((at) => item(titleOf(at), at.number ?? '', () => on.openStep(at), () => on.toggleStep(at))),
  );
  need('#exceptions', HTMLInputElement).checked = exceptions;
}

/**
 * @param {Output} output
 * @param {(moment: number) => void} seek
 */
export function showOutput({ lines, dropped }, seek) {
  const list = need('#output', HTMLElement);
  const version = JSON.stringify([lines, dropped]);
  if (version === shownOutput) return;
  shownOutput = version;
  const items = (lines ?? []).map(({ kind, text, moment }) =>
    el('li', {}, pressable({ class: `entry ${kind}`, title: 'Go back to it' }, () => seek(moment), inOrder(text))),
  );
  if (dropped > 0) items.unshift(el('li', { class: 'origin' }, `${dropped.toLocaleString('en')} earlier lines are not kept`));
  list.replaceChildren(...items);
  list.scrollTop = list.scrollHeight;
}
