// What the tests of the pages and the pictures share: the binary, and headless Chromium.

import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

/** The top of the repository. */
export const root = fileURLToPath(new URL('../..', import.meta.url));

/** A directory that is removed when the process ends. */
export const scratch = mkdtempSync(join(tmpdir(), 'stepcheck-browser-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** The environment for the binary, in which it can fetch nothing and caches nothing for good. */
export const env = { ...process.env, STEPCHECK_LIBRARY_URL: 'http://127.0.0.1:9/', STEPCHECK_CACHE_DIR: join(scratch, 'cache') };

export const laptop = { viewport: { width: 1280, height: 800 } };
export const phone = { viewport: { width: 390, height: 780 }, hasTouch: true, isMobile: true };

const executablePath =
  process.env.STEPCHECK_TEST_CHROMIUM ??
  ['chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((dir) => join(dir, name)))
    .find(existsSync);

/** For the options of a test: why it cannot run, or false. */
export const skip = executablePath ? false : 'needs Chromium on the PATH, or its path in STEPCHECK_TEST_CHROMIUM';

/** Returns the path of stepcheck: STEPCHECK_TEST_BINARY, or else one built from this tree. */
export function binary() {
  const path = process.env.STEPCHECK_TEST_BINARY ?? join(scratch, 'stepcheck');
  if (!existsSync(path)) execFileSync('go', ['build', '-o', path, './cmd/stepcheck'], { cwd: root, stdio: 'inherit' });
  return path;
}

/**
 * Runs stepcheck at the top of the repository, and returns what it prints. It may report findings, but not fail.
 * @param {...string} args
 */
export function stepcheck(...args) {
  const { status, stdout, stderr } = spawnSync(binary(), args, { cwd: root, env, encoding: 'utf8', maxBuffer: 1 << 28 });
  assert.ok(status === 0 || status === 1, stderr);
  return stdout;
}

let pagesWritten = 0;

/**
 * Has a command write its page, and returns the address of the file.
 * @param {...string} args
 */
export function pageOf(...args) {
  const path = join(scratch, `page-${++pagesWritten}.html`);
  writeFileSync(path, stepcheck(...args, '--format', 'html'));
  return pathToFileURL(path).href;
}

/** Starts Chromium, with none of the requests that it would make of its own accord. */
export function launch() {
  const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];
  return chromium.launch({ executablePath, args });
}

/**
 * Opens an address in a new profile. `faults` gathers what must not happen: an exception, an error
 * on the console (as a breach of the page's policy is), a dialog, or a request to another origin, which is refused.
 * @param {import('playwright-core').Browser} browser
 * @param {string} address
 * @param {import('playwright-core').BrowserContextOptions} [options]
 */
export async function visit(browser, address, options = laptop) {
  const page = await browser.newPage(options);
  /** @type {string[]} */
  const faults = [];
  page.setDefaultTimeout(30_000);
  page.on('pageerror', (error) => faults.push(String(error)));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('dialog', (dialog) => {
    faults.push(`a dialog: ${dialog.message()}`);
    void dialog.dismiss();
  });
  await page.route(
    (url) => url.origin !== new URL(address).origin,
    (route) => {
      faults.push(`a request for ${route.request().url()}`);
      return route.abort();
    },
  );
  await page.goto(address);
  return { page, faults };
}
