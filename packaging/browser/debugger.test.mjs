import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { debug, tally } from './debugging.mjs';
import { launch, phone, root, skip } from './harness.mjs';

const doubling = `let double = fn x {
  let y = x + x;
  y;
};
print("𝟚", double(1));
later { print(double(2)); }
`;

describe('the debugger', { skip }, () => {
  /** @type {import('playwright-core').Browser} */
  let browser;
  before(async () => void (browser = await launch()));
  after(() => browser.close());

  /**
   * Opens the debugger for one test, at whose end nothing must have gone wrong in the page.
   * @param {import('node:test').TestContext} t
   * @param {Record<string, string>} files
   * @param {string[]} [args]
   * @param {import('playwright-core').BrowserContextOptions} [options]
   */
  async function open(t, files, args = ['main.js'], options = undefined) {
    const session = await debug(browser, files, args, options);
    t.after(async () => {
      await session.page.close();
      assert.equal(await session.stop(), 0);
      assert.deepEqual(session.faults, []);
    });
    return session;
  }

  it('steps on both sides, forwards and back', async (t) => {
    const { page, press, click, texts } = await open(t, { 'main.js': doubling });
    assert.deepEqual(await texts('#marks .node'), ['let double = fn x { let y = x + x; y; };']);
    assert.deepEqual(await texts('.step.current'), ['1. Let value be ? Run of Expression with argument scope.']);

    await press('Shift+N', 'Shift+I', 'i', 'n', 'n');
    assert.deepEqual(await texts('#marks .statement, #marks .node'), ['let y = x + x;', 'x + x']);
    assert.deepEqual(await texts('#status, .productions .nt, .productions code'), ['Run of Sum 3', 'Sum', 'Sum', '+', 'Term']);
    assert.deepEqual(await texts('#aliases .row:has(.is-number), .inline'), ['1𝔽', '1𝔽', 'left 1𝔽', 'right 1𝔽']);
    assert.deepEqual(await texts('#aliases .changed'), ['right 1𝔽']);
    await page.locator('.step.current var').first().hover();
    assert.deepEqual(await texts('#tip'), ['1𝔽']);

    await click('[data-command="out"]');
    assert.deepEqual(await texts('.callout .row'), ['normal 2𝔽 from Run']);
    await press('b', 'b');
    assert.deepEqual(await texts('#status'), ['Run of Sum 4']);
    await press('Shift+O');
    assert.deepEqual(await texts('#marks .node'), ['double(1)'], 'a code point outside the BMP counts once');

    await press('c');
    assert.deepEqual(await texts('#output li, .ending'), ['The program has ended', '𝟚 2', '4']);
    assert.ok(await page.isDisabled('#go'));
    await click('#output li:last-child button');
    assert.deepEqual(await texts('#marks .statement, #output li'), ['print(double(2));', '𝟚 2']);
    assert.deepEqual(await texts('.origin'), ['a job, run by the host']);
    await page.locator('#timeline').fill('1');
    await press();
    assert.deepEqual(await texts('#status'), ['ParseScript 1']);
  });

  it('holds at breakpoints on both sides, which outlast the page', async (t) => {
    const { page, press, click, breakAt, texts, settled } = await open(t, { 'main.js': doubling });
    await breakAt(3);
    await press('/');
    await page.keyboard.type('tostring');
    await press('Enter');
    await page.locator('#browsing').waitFor();
    await click('.stop[aria-label="Breakpoint at step 4"]');
    assert.deepEqual(await texts('#breakpoints .entry'), ['main.js line 3', 'ToString 4']);

    await press('c');
    assert.deepEqual(await texts('#marks .statement'), ['y;']);
    await press('c');
    assert.deepEqual(await texts('.step.current [aria-pressed="true"], #aliases .row'), ['4.', 'value 2𝔽']);
    await page.reload();
    await settled();
    await press('Shift+C');
    assert.deepEqual(await texts('#marks .statement'), ['y;']);

    await click('#breakpoints .remove');
    await click('#breakpoints .remove');
    await click('.step .op');
    await page.locator('#browsing').waitFor();
    assert.deepEqual(await texts('#reading h3'), ['Get ( object, key )']);
    await press('c');
    assert.deepEqual(await texts('.ending, #breakpoints li'), ['The program has ended']);
  });

  it('shows the frames of the stack, and keeps values unfolded', async (t) => {
    const { press, click, breakAt, texts } = await open(t, { 'main.js': 'let constructor = Text;\nlet n = 1;\n1;' });
    await breakAt(3);
    await click('#aliases .row:has-text("scope")');
    await press('c');
    await click('#aliases ul .row:has-text("constructor")'); // which every plain object of the page has too
    assert.deepEqual((await texts('#aliases ul ul .row')).slice(0, 2), ['size function size', 'repeat function repeat']);
    assert.ok((await texts('#aliases ul .row')).includes('n 1𝔽'));
    await click('#stack li:last-child button');
    assert.deepEqual(await texts('#reading h3, .waiting .label'), ['ScriptEvaluation ( script )', '1.']);
    await press('k');
    assert.deepEqual(await texts('#status'), ['Run of Statements 2']);
  });

  it('runs an edited program, and leaves the file alone', async (t) => {
    const { cwd, page, press, click, breakAt, texts } = await open(t, { 'main.js': 'print(1);\r\nprint(2);\r\n' });
    await breakAt(2);
    await press('e', 'Control+Home');
    await page.keyboard.type('print("nico");\n'); // whose letters are all shortcuts
    await press('Control+Enter', 'F8');
    assert.deepEqual(await texts('#marks .statement, #output li'), ['print(2);', 'nico', '1']);
    assert.deepEqual(await texts('#breakpoints .entry'), ['main.js line 3']);

    await page.fill('#editor', 'let = ;');
    await click('#discard');
    assert.match(await page.inputValue('#editor'), /nico/);
    assert.deepEqual(await texts('#breakpoints .entry'), ['main.js line 3']);
    await page.fill('#editor', 'let = ;');
    await click('#draft .primary');
    assert.match((await texts('.ending'))[0] ?? '', /^Uncaught exceptionSyntaxError: main.js:1:5/);
    assert.equal(readFileSync(join(cwd, 'main.js'), 'utf8'), 'print(1);\r\nprint(2);\r\n');
  });

  it('pauses a program that does not end', async (t) => {
    const { page, click, texts } = await open(t, { 'main.js': 'while (0 < 1) { 1; }' });
    await page.click('#go');
    await click('#go:has-text("Pause")');
    assert.deepEqual(await texts('#go, .ending'), ['Continue']);
    assert.equal(await page.locator('.step.current').count(), 1);
  });

  it('opens an edited text at the step that goes wrong', async (t) => {
    const step = '1. Assert: _length_ &lt; 3.';
    const edited = tally.replace('1. Return 𝔽(_length_).', `${step}\n        $&`);
    const at = `edited.html:${edited.slice(0, edited.indexOf(step)).split('\n').length}`;
    const files = { 'edited.html': edited, 'main.js': 'Text.size("a"); Text.size("long");' };
    const { texts } = await open(t, files, ['main.js', '--spec', 'edited.html', '--at', at]);
    assert.deepEqual(await texts('.step.wrong .callout > *'), ['The specification went wrong', 'the assertion does not hold']);
    assert.deepEqual(await texts('#marks .node, #aliases .row'), ['Text.size("long")', 'text "long"', 'length 4']);
  });

  it('loads a test with its harness', async (t) => {
    const { page, press, click, texts } = await open(t, {}, [join(root, 'internal/tally/suite/test/language/closures.js')]);
    assert.deepEqual(await texts('#files button'), ['closures.js', 'assert.js', 'sta.js']);
    await page.selectOption('#mode', 'strict');
    await press('Escape', 'F10', 'F11', 'F11', 'F11');
    assert.deepEqual(await texts('#files [aria-current="true"]'), ['assert.js']);
    assert.ok(!(await page.isEditable('#editor')));
    await click('#go');
    assert.deepEqual(await texts('.ending'), ['The test passes']);
    assert.equal(await page.inputValue('#mode'), 'strict');
  });

  it('keeps text as text', async (t) => {
    const markup = '<img src=x onerror=alert(1)>';
    const escaped = markup.replace('<', '&lt;');
    const note = `1. NOTE: ${markup} <script>alert(2)</script> ${escaped}`;
    const spec = tally
      .replace('1. Let _length_ be the length of _text_.\n        1. Return', `${note}\n        $&`)
      .replace('<h1>Text.repeat (', `<h1>Text.repeat${escaped} (`);
    const program = `let s = "${markup}</textarea></script>\u202e";\nprint(s);\nText.size(s);\nthrow s;`;
    const { page, press, click, breakAt, texts } = await open(t, { 'spec.html': spec, [`${markup}.js`]: program }, [`${markup}.js`]);
    const isInert = async () => assert.equal(await page.locator('img, body script:not(:last-child), [onerror]').count(), 0);
    await breakAt(2);
    await press('/');
    await page.keyboard.type('text.');
    await page.locator('#matches li').first().waitFor();
    await isInert();
    await click('#matches li:has-text("Text.size")');
    await page.locator('#browsing').waitFor();
    await click('.stop[aria-label="Breakpoint at step 3"]');
    await press('c', 'c');
    await isInert();
    for (const selector of ['#files', '#coloured', '#reading', '#aliases', '#output', '#breakpoints']) {
      assert.ok((await texts(selector))[0]?.includes(markup), selector);
    }
    await press('c');
    await isInert();
    assert.ok((await texts('.exception'))[0]?.includes(markup));
    assert.ok(!(await page.locator('body').innerText()).includes('\u202e'));
    await click('.ending button');
    assert.deepEqual(await texts('#marks .statement'), ['throw s;']);
  });

  it('fits a phone, in the dark', async (t) => {
    const long = `let s = "${'long '.repeat(40)}";\n${doubling}`;
    const { page, press, texts } = await open(t, { 'main.js': long }, ['main.js'], { ...phone, colorScheme: 'dark' });
    await page.tap('[data-command="program-over"]');
    await page.tap('[data-command="over"]');
    await press();
    assert.deepEqual(await texts('#status'), ['Run of Statement 2']);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), phone.viewport.width);
    for (const selector of ['#marks .node', '.step.current']) {
      const box = await page.locator(selector).boundingBox();
      assert.ok(box && box.y > 0 && box.y + box.height < phone.viewport.height, `${selector} is on the first screen`);
    }
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const dark = await background();
    await page.tap('#theme');
    assert.notEqual(await background(), dark);
  });

  it('lists its keys, and says when the server has gone', async () => {
    const { page, press, texts, stop } = await debug(browser, { 'main.js': doubling }, ['main.js']);
    await press('?');
    assert.ok((await texts('#help[open] kbd')).includes('Shift+B'));
    await press('Escape');
    await stop();
    await press('n');
    assert.match((await texts('#trouble'))[0] ?? '', /does not answer/);
    await page.close();
  });
});
