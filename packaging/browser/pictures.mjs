// Makes the README's pictures in docs/pictures: all of them, or those that are named.
//
//   node packaging/browser/pictures.mjs [NAME...]

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { debug } from './debugging.mjs';
import { launch, pageOf, root, scratch, skip, visit } from './harness.mjs';

/** @import { Browser, BrowserContextOptions, Page } from 'playwright-core' */

/** @type {BrowserContextOptions} */
const view = { viewport: { width: 1040, height: 590 }, colorScheme: 'light' };

/**
 * Each opens a page, sets it up, and has it photographed.
 * @type {Record<string, (browser: Browser, take: (page: Page) => Promise<void>) => Promise<void>>}
 */
const pictures = {
  async page(browser, take) {
    const demo = ['base.html', 'addition.html'].map((name) => readFileSync(join(root, 'cmd/stepcheck/demo', name), 'utf8'));
    const spec = join(scratch, 'spec.html');
    writeFileSync(spec, demo.join('').replace('be ToLabel(', 'be ? ToLabel('));
    const { page } = await visit(browser, `${pageOf('check', spec)}#sec-shelve`, view);
    await page.locator('#sec-shelve h2').evaluate((title) => scrollBy(0, title.getBoundingClientRect().top - 76));
    await page.locator('[id="sec-shelve:1"] var').last().hover();
    await page.locator('#tip').waitFor();
    await page.locator('#sidebar [aria-current]').waitFor();
    await take(page);
  },

  async debugger(browser, take) {
    const program = [
      'let label = fn n {',
      '  let bar = Text.repeat("#", n);',
      '  bar + " " + n;',
      '};',
      '',
      'let n = 1;',
      'while (n < 5) {',
      '  print(label(n));',
      '  let n = n + 1;',
      '}',
    ];
    const wide = { ...view, viewport: { width: 1200, height: 590 } };
    const { page, press, breakAt, click, stop } = await debug(browser, { 'bars.js': program.join('\n') }, ['bars.js'], wide);
    await breakAt(2);
    await press('c', 'c', 'c', '/');
    await page.keyboard.type('Text.repeat');
    await press('Enter');
    await click('.stop[aria-label="Breakpoint at step 5.b"]');
    await press('c', 'c');
    await page.locator('#reading').click({ position: { x: 9, y: 400 } });
    await take(page);
    await stop();
  },
};

if (skip) throw new Error(`This ${skip}.`);
const directory = join(root, 'docs/pictures');
mkdirSync(directory, { recursive: true });
const chromium = await launch();
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(pictures)) {
    const picture = pictures[name];
    if (!picture) throw new Error(`No picture is called ${name}.`);
    await picture(chromium, async (page) => void (await page.screenshot({ path: join(directory, `${name}.png`) })));
  }
} finally {
  await chromium.close();
}
