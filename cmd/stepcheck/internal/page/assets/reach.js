// The tests that reach a step.

import { el, need } from '../../../../../internal/web/assets/dom.js';

/**
 * A list is the numbers of its tests in base 36. A test is the number of its directory, a slash and its name.
 * @typedef {{ lists: string[], tests: string[], directories: string[] }} Reach
 * @type {Reach | undefined}
 */
let reach;

/** @param {number} list */
function testsIn(list) {
  const { lists, tests, directories } = (reach ??= /** @type {Reach} */ (JSON.parse(need('#reach', HTMLScriptElement).text)));
  return (lists[list] ?? '').split(' ').map((number) => {
    const [directory, name] = (tests[parseInt(number, 36)] ?? '').split('/');
    return { directory: directories[Number(directory)] ?? '', name: name ?? '' };
  });
}

/**
 * Says which tests reach the step that has a badge.
 * @param {HTMLElement} badge
 */
export function aboutReach(badge) {
  if (!badge.dataset.tests) return [el('p', {}, 'This step runs while the realm and the harness are set up, before any test.')];
  const tests = testsIn(Number(badge.dataset.tests));
  const total = badge.textContent;
  let lead = total === '1' ? '1 test reaches this step.' : `${total} tests reach this step.`;
  if (tests.length < Number(total.replaceAll(',', ''))) lead += ` These ${tests.length} run the fewest other steps:`;
  const items = tests.map(({ directory, name }) => el('li', {}, el('span', {}, directory), name));
  return [el('p', {}, lead), el('ul', { class: 'paths' }, ...items)];
}
