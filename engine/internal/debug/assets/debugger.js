// Sends what the reader asks for, one request at a time, and shows each state that comes back.

/** @import { Breakpoints, Changes, FileLine, Held, Move, State, StepRef } from './client.js' */
import { el, need } from '../../../../internal/web/assets/dom.js';
import { AlgorithmPane, endingTitles } from './algorithm.js';
import { fetchState } from './client.js';
import { bindCommands } from './keys.js';
import { listBreakpoints, showOutput, showStack } from './panels.js';
import { ProgramPane, reveal } from './program.js';
import { SearchBox } from './search.js';
import { RowList, noneUnfolded } from './values.js';

const timeline = need('#timeline', HTMLInputElement);
const modeChoice = need('#mode', HTMLSelectElement);

/** @type {Held | undefined} */
let latest;
/** @type {Breakpoints} */
let marked = { steps: [], lines: [], exceptions: false };
let markedUnsent = false;
let selectedFrame = 0;
let listedFrames = 0;

let queue = Promise.resolve();
let tasksWaiting = 0;
let isRunning = false;
/** Counts the pauses. Each cancels the moves that were asked for before it. */
let pauses = 0;

const programPane = new ProgramPane({ toggleLine, setLines: (lines) => mark({ lines }), attempt: enqueue });
const algorithmPane = new AlgorithmPane({ toggleStep, lookUp, unfold: unfoldAlias, seek: seekMoment, refresh: lookAgain });
const searchBox = new SearchBox({ open: (algorithm) => openStep({ algorithm, step: 0 }), complain });
const aliasList = new RowList(need('#aliases', HTMLElement), lookAgain);
const variableList = new RowList(need('#variables', HTMLElement), lookAgain);
const contextList = new RowList(need('#contexts', HTMLElement), lookAgain);

/** @param {unknown} error */
function complain(error) {
  const trouble = need('#trouble', HTMLElement);
  trouble.hidden = false;
  trouble.textContent = error instanceof Error ? error.message : String(error);
}

/** @param {() => Promise<void>} task */
function enqueue(task) {
  const main = need('main', HTMLElement);
  tasksWaiting++;
  main.setAttribute('aria-busy', 'true');
  queue = queue
    .then(task)
    .catch(complain)
    .finally(() => main.setAttribute('aria-busy', String(--tasksWaiting > 0)));
}

/** @param {Changes} changes */
function exchange(changes) {
  const breakpoints = markedUnsent ? marked : undefined;
  markedUnsent = false;
  const unfolded = {
    event: algorithmPane.result.unfolded,
    aliases: aliasList.unfolded,
    variables: variableList.unfolded,
    contexts: contextList.unfolded,
  };
  return fetchState({ ...changes, breakpoints }, { frame: selectedFrame, frames: listedFrames, unfolded });
}

/**
 * Makes some changes, lets the run go on until it is held, and shows that.
 * @param {Changes} changes
 * @param {boolean} follows whether both sides turn to what is running
 */
async function carryOut(changes, follows) {
  const pausesBefore = pauses;
  let state = await exchange(changes);
  need('#trouble', HTMLElement).hidden = true;
  if (changes.restart) programPane.accept();
  try {
    while (!state.held) {
      showProgress(state);
      state = await exchange({ move: { action: pauses === pausesBefore ? 'proceed' : 'pause' } });
    }
  } finally {
    showRunning(false);
  }
  await showHeld(state, state.held, follows);
}

/** @param {boolean} running */
function showRunning(running) {
  isRunning = running;
  document.body.classList.toggle('running', running);
  need('#go span', HTMLElement).textContent = running ? 'Pause' : 'Continue';
  need('#go use', SVGElement).setAttribute('href', running ? '#i-pause' : '#i-continue');
  if (running) need('#go', HTMLButtonElement).disabled = false;
}

/** @param {State} state */
function showProgress({ moment, furthest, held }) {
  showRunning(!held);
  timeline.max = String(furthest);
  timeline.value = String(moment);
  timeline.style.setProperty('--passed', `${(100 * moment) / Math.max(furthest, 1)}%`);
  const total = held?.last ? ` of ${held.last.toLocaleString('en')}` : '';
  need('#moment', HTMLElement).textContent = `moment ${moment.toLocaleString('en')}${total}`;
}

/**
 * @param {State} state
 * @param {Held} held
 * @param {boolean} follows
 */
async function showHeld(state, held, follows) {
  const { moment } = state;
  const { frame, ending, breakpoints } = held;
  if (!markedUnsent) marked = { steps: breakpoints.steps ?? [], lines: breakpoints.lines ?? [], exceptions: breakpoints.exceptions };
  await Promise.all([programPane.show(held, follows), algorithmPane.show(held, moment, follows)]);
  latest = held;
  selectedFrame = frame?.index ?? 0;
  showProgress(state);
  showMarked();
  showStack(held, { select: selectFrame, listMore });
  showOutput(held.output, seekMoment);
  aliasList.show(frame?.aliases ?? [], moment, frame?.call ?? 0);
  need('#variables-panel', HTMLElement).hidden = !held.variables;
  variableList.show(held.variables ?? [], moment, 1);
  contextList.show(held.contexts ?? [], moment, moment);
  modeChoice.hidden = !held.modes;
  modeChoice.replaceChildren(...(held.modes ?? []).map((mode) => el('option', {}, mode)));
  modeChoice.value = held.mode ?? '';
  for (const button of document.querySelectorAll('button')) {
    const { command = '' } = button.dataset;
    if (/over|into|out|continue/.test(command)) button.disabled = Boolean(ending);
    if (/back|reverse/.test(command)) button.disabled = moment <= 1;
  }
  const { name = '', qualifier = '', number = '' } = held.stack[selectedFrame] ?? {};
  need('#status', HTMLElement).textContent = ending ? endingTitles[ending.kind] : [name, qualifier, number].filter(Boolean).join(' ');
}

function showMarked() {
  programPane.showBreakpoints(marked.lines);
  algorithmPane.showBreakpoints(marked.steps);
  listBreakpoints(marked, { toggleLine, toggleStep, openStep, openLine: (at) => enqueue(() => programPane.open(at)) });
}

/** @param {Move} move */
function makeMove(move) {
  const pausesBefore = pauses;
  enqueue(async () => {
    if (pauses !== pausesBefore) return;
    const frame = selectedFrame;
    [selectedFrame, listedFrames] = [0, 0];
    if (!programPane.isEdited) await carryOut({ move: { ...move, frame } }, true);
    else await carryOut({ restart: { edits: programPane.edits, mode: modeChoice.value } }, true);
  });
}

function restartRun() {
  const restart = { edits: programPane.edits, mode: modeChoice.value };
  if (isRunning) pauses++;
  enqueue(() => {
    [selectedFrame, listedFrames] = [0, 0];
    return carryOut({ restart }, true);
  });
}

function continueOrPause() {
  if (isRunning) pauses++;
  else makeMove({ action: 'continue' });
}

/** @param {number} moment */
function seekMoment(moment) {
  makeMove({ action: 'seek', moment });
}

function lookAgain() {
  enqueue(() => carryOut({}, false));
}

/** @param {number} index */
function selectFrame(index) {
  enqueue(() => {
    selectedFrame = Math.max(index, 0);
    return carryOut({}, true);
  });
}

function listMore() {
  listedFrames = 4 * (latest?.stack.length ?? 0);
  lookAgain();
}

/** @param {string} name */
function unfoldAlias(name) {
  aliasList.unfolded[name] ??= noneUnfolded();
  enqueue(async () => {
    await carryOut({}, false);
    const row = [...document.querySelectorAll('#aliases .row')].find((other) => other.getAttribute('data-path') === JSON.stringify([name]));
    if (row) reveal(need('#aliases-panel .body', HTMLElement), row);
  });
}

/** @param {string} name */
function lookUp(name) {
  void searchBox.lookUp(name);
}

/** @param {StepRef} at */
function openStep(at) {
  algorithmPane.browse(at).catch(complain);
}

/**
 * Changes the breakpoints, which a run that is under way hears of at its next turn.
 * @param {Partial<Breakpoints>} change
 */
function mark(change) {
  marked = { ...marked, ...change };
  markedUnsent = true;
  showMarked();
  lookAgain();
}

/**
 * Returns a list without what is the same as an item, or else with the item.
 * @template T
 * @param {T[]} list
 * @param {T} item
 * @param {(other: T) => boolean} isSame
 */
function toggled(list, item, isSame) {
  return list.some(isSame) ? list.filter((other) => !isSame(other)) : [...list, item];
}

/** @param {StepRef} at */
function toggleStep({ algorithm, step }) {
  mark({ steps: toggled(marked.steps, { algorithm, step }, (other) => other.algorithm === algorithm && other.step === step) });
}

/** @param {FileLine} at */
function toggleLine(at) {
  mark({ lines: toggled(marked.lines, at, ({ file, line }) => file === at.file && line === at.line) });
}

function toggleHere() {
  if (programPane.hasFocus) programPane.toggleAtCaret();
  else if (latest?.frame && !algorithmPane.isBrowsing) toggleStep(latest.frame);
}

function leave() {
  if (programPane.hasFocus) need('#reading', HTMLElement).focus({ preventScroll: true });
  else selectFrame(algorithmPane.isBrowsing ? selectedFrame : 0);
}

/**
 * @param {string} action
 * @param {boolean} byProgram
 */
const stepping = (action, byProgram) => () => makeMove({ action, byProgram });

bindCommands(
  {
    continue: { label: 'Continue or pause', keys: ['C', 'F8'], run: continueOrPause },
    reverse: { label: 'Go back to the last breakpoint', keys: ['Shift+C', 'Shift+F8'], run: stepping('reverse', false) },
    restart: { label: 'Restart, with any edits', keys: ['R', 'Ctrl+Enter'], run: restartRun },
    over: { label: 'Specification: step over', keys: ['N'], run: stepping('over', false) },
    into: { label: 'Specification: step into', keys: ['I'], run: stepping('into', false) },
    out: { label: 'Specification: step out', keys: ['O'], run: stepping('out', false) },
    back: { label: 'Specification: step back', keys: ['B'], run: stepping('back', false) },
    'program-over': { label: 'Program: step over', keys: ['Shift+N', 'F10'], run: stepping('over', true) },
    'program-into': { label: 'Program: step into', keys: ['Shift+I', 'F11'], run: stepping('into', true) },
    'program-out': { label: 'Program: step out', keys: ['Shift+O', 'Shift+F11'], run: stepping('out', true) },
    'program-back': { label: 'Program: step back', keys: ['Shift+B', 'Shift+F10'], run: stepping('back', true) },
    breakpoint: { label: 'Breakpoint at this step, or at the caret', keys: ['F9'], run: toggleHere },
    caller: { label: 'Show the caller', keys: ['J'], run: () => selectFrame(selectedFrame + 1) },
    callee: { label: 'Show the callee', keys: ['K'], run: () => selectFrame(selectedFrame - 1) },
    edit: { label: 'Edit the program', keys: ['E'], run: () => programPane.focus() },
    leave: { label: 'Back to the running step', keys: ['Escape'], run: leave },
    search: { label: 'Find an algorithm', keys: ['/', 'Ctrl+K'], run: () => searchBox.show() },
    help: { label: 'Show the keys', keys: ['?'], run: () => need('#help', HTMLDialogElement).showModal() },
  },
  () => tasksWaiting > 0,
);
timeline.addEventListener('change', () => seekMoment(timeline.valueAsNumber));
modeChoice.addEventListener('change', restartRun);
need('#return', HTMLElement).addEventListener('click', () => selectFrame(selectedFrame));
need('#exceptions', HTMLElement).addEventListener('change', () => mark({ exceptions: !marked.exceptions }));
enqueue(() => carryOut({}, true));
