// What the server says, and the requests for it. The types are those of state.go.

/**
 * @typedef {{ line: number, column: number }} Position Both count from 1, the column in code points.
 * @typedef {{ source: number, start: Position, end: Position }} Extent
 * @typedef {{ id: number, name: string, text: string }} SourceText
 * @typedef {{ algorithm: number, step: number }} StepRef
 * @typedef {{ [name: string]: Unfolded }} Unfolded
 * @typedef {{ name: string, role: string, completion?: string, kind?: string, text: string, remark?: string,
 *   folds?: boolean, rows?: Row[] }} Row
 * @typedef {StepRef & { name: string, qualifier?: string, number: string, origin?: 'resumed' | 'job' | 'host', line?: number }} StackEntry
 * @typedef {StepRef & { index: number, call: number, form?: string, visited: number[], aliases: Row[], node?: Extent,
 *   statement?: Extent }} Frame
 * @typedef {{ kind: 'step' | 'returned' | 'resumed' | 'violation' | 'ended', result?: Row[], message?: string, breaks: boolean }} RunEvent
 * @typedef {{ kind: 'completed' | 'threw' | 'undecided' | 'fault', message?: string, thrown?: number, outcome?: string,
 *   reason?: string }} Ending
 * @typedef {{ name: string, source: number, edited?: boolean, harness?: boolean }} ProgramFile
 * @typedef {{ file: string, line: number }} FileLine
 * @typedef {StepRef & { name?: string, qualifier?: string, number?: string }} StepBreakpoint
 * @typedef {{ steps: StepBreakpoint[], lines: FileLine[], exceptions: boolean }} Breakpoints
 * @typedef {{ lines: { kind: string, text: string, moment: number }[] | null, dropped: number }} Output
 * @typedef {{ event: RunEvent, last: number, notice?: string, depth: number, stack: StackEntry[], frame?: Frame, variables: Row[] | null,
 *   contexts: Row[] | null, output: Output, ending?: Ending, files: ProgramFile[], mode?: string, modes?: string[],
 *   breakpoints: Breakpoints }} Held
 * @typedef {{ moment: number, furthest: number, held?: Held }} State
 * @typedef {{ action: string, byProgram?: boolean, frame?: number, moment?: number }} Move
 * @typedef {{ frame: number, frames: number, unfolded: Unfolded }} Look
 * @typedef {{ breakpoints?: Breakpoints, restart?: { edits: Record<string, string>, mode: string }, move?: Move }} Changes
 * @typedef {{ heading: string, grammar: string, place: string, steps: string, stops: number[], numbers: string[] }} AlgorithmView
 * @typedef {{ algorithm: number, name: string, qualifier: string }} Match
 */

/**
 * @template T
 * @param {string} path
 * @param {RequestInit} [init]
 * @returns {Promise<T>}
 */
async function ask(path, init) {
  const response = await fetch(path, init).catch(() => {
    throw new Error('The debugger does not answer. Has stepcheck debug stopped?');
  });
  if (!response.ok) throw new Error((await response.text()).trim());
  return response.json();
}

/**
 * @param {Changes} changes
 * @param {Look} look
 * @returns {Promise<State>}
 */
export function fetchState(changes, look) {
  return ask('state', { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify({ ...changes, look }) });
}

/**
 * @param {string} query
 * @returns {Promise<Match[]>}
 */
export function fetchMatches(query) {
  return ask(`search?q=${encodeURIComponent(query)}`);
}

/**
 * Returns what fetches the things under a path, each once: they never change.
 * @template T
 * @param {string} path
 * @returns {(id: number) => Promise<T>}
 */
function remembering(path) {
  /** @type {Map<number, T>} */
  const known = new Map();
  return async (id) => {
    const thing = known.get(id) ?? /** @type {T} */ (await ask(`${path}/${id}`));
    known.set(id, thing);
    return thing;
  };
}

/** @type {(id: number) => Promise<AlgorithmView>} */
export const fetchAlgorithm = remembering('algorithms');

/** @type {(id: number) => Promise<SourceText>} */
export const fetchSource = remembering('sources');
