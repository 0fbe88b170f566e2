// Colours a program's text. It is only a guess at the tokens: the edited grammar may have others.

import { el } from '../../../../internal/web/assets/dom.js';

const keywords =
  'async await break case catch class const continue debugger default delete do else export extends finally for from function if ' +
  'import in instanceof let new of return static super switch throw try typeof using var void while with yield';

const tokenPattern = new RegExp(
  [
    String.raw`(?<comment>//.*|/\*[^]*?(?:\*/|$))`,
    String.raw`(?<string>"(?:[^"\\\n]|\\[^])*"?|'(?:[^'\\\n]|\\[^])*'?|\x60(?:[^\x60\\]|\\[^])*\x60?)`,
    String.raw`(?<![\w$.])(?<literal>\d[\w.]*|(?:true|false|null|undefined|this)(?![\w$]))`,
    String.raw`(?<![\w$.])(?<keyword>${keywords.replaceAll(' ', '|')})(?![\w$])`,
  ].join('|'),
  'g',
);

const maxColouredLength = 100_000;

/**
 * Replaces the characters that would reorder what follows them.
 * @param {string} text
 */
export function inOrder(text) {
  return text.replace(/[\u202a-\u202e\u2066-\u2069]/g, '\ufffd');
}

/** @param {string} text */
export function coloured(text) {
  const shown = inOrder(text);
  const pieces = new DocumentFragment();
  let end = 0;
  for (const match of shown.length > maxColouredLength ? [] : shown.matchAll(tokenPattern)) {
    const [kind] = Object.entries(match.groups ?? {}).find(([, found]) => found !== undefined) ?? [];
    pieces.append(shown.slice(end, match.index), el('span', { class: `token-${kind}` }, match[0]));
    end = match.index + match[0].length;
  }
  pieces.append(`${shown.slice(end)}\n`);
  return pieces;
}
