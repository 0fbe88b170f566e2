// Drives the pages that --format html writes, opened from a file.

import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { laptop, launch, pageOf, phone, root, scratch, skip, visit } from './harness.mjs';

/** @typedef {import('playwright-core').Page} Page */

const read = (/** @type {string} */ path) => readFileSync(join(root, path), 'utf8');
const shelves = read('cmd/stepcheck/demo/base.html');
const shelving = read('cmd/stepcheck/demo/addition.html');
const tally = read('internal/tally/spec/spec.html');

/**
 * Writes a specification into a new directory, and returns the path of that.
 * @param {string} directory
 * @param {string} text
 */
function write(directory, text) {
  mkdirSync(join(scratch, directory));
  writeFileSync(join(scratch, directory, 'spec.html'), text);
  return join(scratch, directory);
}

/** @type {(page: Page, id: string) => import('playwright-core').Locator} */
const byId = (page, id) => page.locator(`[id="${id}"]`);

/** @type {(page: Page) => Promise<string | undefined>} */
const focusedId = (page) => page.evaluate(() => document.activeElement?.id);

/**
 * Waits until the box beside a word is shown, with some text.
 * @type {(page: Page, text: string | RegExp) => Promise<void>}
 */
const tipSays = (page, text) => page.locator('#tip', { hasText: text }).waitFor();

/**
 * Waits until an element is in the window, and not under the bar.
 * @type {(page: Page, id: string) => Promise<void>}
 */
async function comesIntoView(page, id) {
  await byId(page, id).waitFor();
  await page.waitForFunction((target) => {
    const top = document.getElementById(target)?.getBoundingClientRect().top ?? 0;
    return top >= 50 && top < innerHeight - 20;
  }, id);
}

describe('the typed page', { skip, timeout: 600_000 }, () => {
  /** @type {import('playwright-core').Browser} */
  let browser;
  const pages = { shelves: '', tally: '' };
  before(async () => {
    browser = await launch();
    pages.shelves = pageOf('check', write('shelves', shelves + shelving));
    pages.tally = pageOf('check', 'internal/tally/spec');
  });
  after(() => browser.close());

  /**
   * Opens a page for some steps, during which nothing may go wrong in it.
   * @param {string} address
   * @param {import('playwright-core').BrowserContextOptions} options
   * @param {(page: Page) => Promise<void>} steps
   */
  async function using(address, options, steps) {
    const { page, faults } = await visit(browser, address, options);
    await steps(page);
    assert.deepEqual(faults, []);
    await page.close();
  }

  test("tells an alias's type at its step, and why", () =>
    using(pages.shelves, laptop, async (page) => {
      await byId(page, 'sec-tolabel:1').locator('var').first().hover();
      await tipSays(page, /^value is an ECMAScript language value\.$/);
      await byId(page, 'sec-tolabel:1').locator('var').last().hover();
      await tipSays(page, 'value is a String.');
      assert.equal(await page.locator('var.same').count(), 3);
      await page.mouse.move(0, 0);
      await page.locator('#tip').waitFor({ state: 'hidden' });

      await byId(page, 'sec-shelve:5').locator('var').focus();
      await tipSays(page, 'Step 1 makes it a non-negative mathematical integer.');
      await page.locator('#tip a').first().click();
      await page.waitForURL(/#sec-shelve:1$/);
    }));

  test('leads from a call to the definition, and on to the callers', () =>
    using(pages.shelves, laptop, async (page) => {
      const call = byId(page, 'sec-shelve:5').getByRole('link', { name: 'ToLabel' });
      await call.hover();
      await tipSays(page, 'either a normal completion containing a String');
      await call.click();
      await comesIntoView(page, 'sec-tolabel');
      await page.getByText('Called by 1 algorithm').click();
      await page.locator('#sec-tolabel .uses a').click();
      await comesIntoView(page, 'sec-shelve:3');
    }));

  test('has each finding at its step', () =>
    using(pages.shelves, laptop, async (page) => {
      await page.locator('#sidebar').getByText('Shelve, step 5').click();
      const card = page.locator('[id="sec-shelve:5"] + .card:target');
      assert.match(await card.innerText(), /argument-type[^]*ToLabel expects[^]*Step 1 makes[^]*Return \? ToLabel\(𝔽\(_position_\)\)\./u);
      assert.equal(await byId(page, 'sec-shelve:5').locator('mark.flagged').innerText(), 'position');
    }));

  test('opens at a deep link, and works by keyboard alone', () =>
    using(`${pages.tally}#sec-get:1.b`, laptop, async (page) => {
      await comesIntoView(page, 'sec-get:1.b');
      await page.keyboard.press('j');
      assert.equal(await focusedId(page), 'sec-get:2');
      await page.keyboard.press('k');
      await page.keyboard.press('k');
      assert.match(page.url(), /#sec-get:1\.a$/);
      for (let i = 0; i < 3; i++) await page.keyboard.press('Tab'); // the label, and two aliases
      await tipSays(page, 'object is an Object');
      await page.keyboard.press('Escape');
      assert.equal(await page.locator('#tip').isVisible(), false);
      await page.keyboard.press('?');
      assert.equal(await page.getByRole('dialog').isVisible(), true);
    }));

  test('finds names first, and then any text', () =>
    using(pages.tally, laptop, async (page) => {
      await page.keyboard.press('/');
      await page.keyboard.type('tostring');
      assert.match(await page.getByRole('option').first().innerText(), /^ToString \( value \)/);
      await page.keyboard.press('Enter');
      await comesIntoView(page, 'sec-tostring');

      await page.keyboard.press('/');
      await page.keyboard.type('return Get(_parent_');
      await page.getByRole('option', { name: 'Get, step 4' }).click();
      assert.equal(await focusedId(page), 'sec-get:4');
      await page.goBack();
      assert.match(page.url(), /#sec-tostring$/);

      await page.locator('#search').fill('no such words');
      assert.equal(await page.locator('#results').innerText(), 'Nothing on this page matches.');
    }));

  test("follows the system's theme until the reader picks one", () =>
    using(pages.shelves, { ...laptop, colorScheme: 'dark' }, async (page) => {
      const isDark = () => page.evaluate(() => parseInt(getComputedStyle(document.body).backgroundColor.slice('rgb('.length)) < 128);
      assert.equal(await isDark(), true);
      await page.getByRole('button', { name: 'Dark theme' }).click();
      assert.equal(await isDark(), false);
      await page.reload();
      assert.equal(await isDark(), false);
    }));

  test('fits a phone, where a tap shows a type', () =>
    using(pages.shelves, phone, async (page) => {
      assert.equal(await page.locator('#sidebar').isVisible(), false);
      await page.getByRole('button', { name: 'Contents' }).tap();
      await page.locator('#sidebar').getByText('Shelve, step 3').tap();
      assert.equal(await page.locator('#sidebar').isVisible(), false);
      await byId(page, 'sec-shelve:4').locator('var').last().tap();
      await tipSays(page, 'shelf is a Shelf Record');
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), phone.viewport.width);
    }));

  test('shows what a change does, and folds away what that uses', () => {
    const head = shelves.replace('return *false*', 'return *true*') + shelving;
    return using(pageOf('diff', write('base', shelves), write('head', head)), laptop, async (page) => {
      assert.deepEqual(await page.locator('section.clause header .tag').allInnerTexts(), ['changed', 'new']);
      assert.deepEqual(await byId(page, 'sec-shelfisfull:2').locator('del, ins').allInnerTexts(), ['false', 'true']);
      assert.equal(await page.locator('.card.error').count(), 2); // and not the one that the base has
      await page.keyboard.press('c');
      assert.equal(await focusedId(page), 'sec-shelfisfull:2');
      await page.keyboard.press('n');
      assert.match(await page.locator('[id="sec-shelve:3"] + .card:focus').innerText(), /unchecked-completion/);

      assert.equal(await byId(page, 'sec-tolabel:1').isVisible(), false);
      await byId(page, 'sec-shelve:5').getByRole('link', { name: 'ToLabel' }).click();
      await comesIntoView(page, 'sec-tolabel:1');
    });
  });

  test('tells which tests reach a step, and where one fails', () => {
    const spec = write('broken', tally.replace('1. Return _property_.[[Value]].', '1. Assert: _key_ is not *"sumTo"*.\n        $&'));
    return using(pageOf('test', '--spec', spec, '--test262', 'internal/tally/suite'), laptop, async (page) => {
      await page.keyboard.press('n');
      assert.match(await page.locator('[id="sec-get:1.b"] + .card:focus').innerText(), /1 test failed\s+language\/loops\.js/);
      await byId(page, 'sec-makefunction:2').getByRole('button').click();
      await tipSays(page, /tests reach this step.*language\/closures\.js/);
      await page.keyboard.press('u');
      assert.equal(await page.locator('.unreached:focus > .reach').textContent(), 'no test');
    });
  });

  test('keeps hostile text as text', () => {
    const hostile = '</script></style></title><img src=x onerror=alert(1)>';
    const escaped = hostile.replaceAll('<', '&lt;');
    const text = `<pre class="metadata">\ntitle: ${escaped}\n</pre><script>alert(2)</script><link rel=stylesheet href=x.css>
      <emu-clause id='search' type="abstract operation"><h1>Odd ( _x_: *"${escaped}"*, ): an integer</h1><dl class="header"></dl>
      <p onclick="alert(3)"><a href="javascript:alert(4)">Press</a> <emu-xref href='#"><svg onload=alert(5)>'></emu-xref></p>
      <emu-alg>
        1. [id="tip"] Ponder ${hostile} and <iframe src="other.html"></iframe>.
        1. Return _x_.
      </emu-alg></emu-clause>`;
    return using(pageOf('check', write('hostile', text), '--notes'), laptop, async (page) => {
      assert.equal(await page.title(), `${hostile} · stepcheck`);
      assert.equal(await page.locator('main :is(img, iframe, svg, script, link, [onclick], [href^="javascript"])').count(), 0);
      assert.ok((await page.locator('.step').first().innerText()).includes(hostile));
      await page.locator('.step var').last().hover();
      await tipSays(page, hostile);
      await page.locator('input#search').fill('onerror');
      assert.ok((await page.getByRole('option').first().innerText()).includes(hostile));
      assert.equal(await page.locator('img').count(), 0);

      const policy = await page.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute('content');
      assert.match(policy ?? '', /^default-src 'none';.* script-src( 'sha256-[^']+'){2}$/);
    });
  });
});
