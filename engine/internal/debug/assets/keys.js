// Ties each command to its buttons, its keys and its line of the help.

import { el, need } from '../../../../internal/web/assets/dom.js';

/** @typedef {{ label: string, keys: string[], run(): void }} Command */

/**
 * Names a key as a command lists it: "N", "Shift+N", "Ctrl+Enter", "?".
 * @param {KeyboardEvent} event
 */
function keyName({ key, shiftKey, ctrlKey, metaKey, altKey }) {
  const isSign = key.length === 1 && key.toLowerCase() === key.toUpperCase(); // which some keyboards need a modifier to type
  if (isSign) return metaKey || (ctrlKey && !altKey) ? '' : key;
  const modifiers = [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && 'Shift'].filter(Boolean);
  return [...modifiers, key.length === 1 ? key.toUpperCase() : key].join('+');
}

/**
 * @param {Record<string, Command>} commands by the data-command of their buttons
 * @param {() => boolean} isBusy while which a key that is held down does not repeat
 */
export function bindCommands(commands, isBusy) {
  for (const [name, { label, keys, run }] of Object.entries(commands)) {
    for (const button of document.querySelectorAll(`[data-command="${name}"]`)) {
      button.addEventListener('click', run);
      button.setAttribute('title', `${label} (${keys[0]})`);
      if (button.matches('.icon, #find')) button.setAttribute('aria-label', label);
    }
    need('#keys', HTMLElement).append(el('dt', {}, label), el('dd', {}, ...keys.map((key) => el('kbd', {}, key))));
  }
  addEventListener('keydown', (event) => {
    const { target } = event;
    const name = keyName(event);
    const isTyping = target instanceof HTMLSelectElement || (target instanceof HTMLTextAreaElement && !target.readOnly);
    const isLetter = event.key.length === 1;
    const command = Object.values(commands).find(({ keys }) => keys.includes(name));
    if (!command || (isTyping && isLetter) || document.querySelector('dialog[open]')) return;
    event.preventDefault();
    if (!(event.repeat && isBusy())) command.run();
  });
  for (const dialog of document.querySelectorAll('dialog')) {
    dialog.addEventListener('click', ({ clientX, clientY, target }) => {
      const { left, right, top, bottom } = dialog.getBoundingClientRect();
      const isInside = left <= clientX && clientX <= right && top <= clientY && clientY <= bottom;
      if (target === dialog && !isInside) dialog.close();
    });
  }
}
