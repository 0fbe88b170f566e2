// Starts the debugger and opens its page, for the tests and the pictures.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { binary, env, root, scratch, visit } from './harness.mjs';

/** The specification of the small language. */
export const tally = readFileSync(join(root, 'internal/tally/spec/spec.html'), 'utf8');

/**
 * Runs `stepcheck debug` among some files, in which the specification is that of the small language unless they have another.
 * @param {import('playwright-core').Browser} browser
 * @param {Record<string, string>} files
 * @param {string[]} args
 * @param {import('playwright-core').BrowserContextOptions} [options]
 */
export async function debug(browser, files, args, options) {
  const cwd = mkdtempSync(join(scratch, 'debug-'));
  for (const [name, text] of Object.entries({ 'spec.html': tally, ...files })) writeFileSync(join(cwd, name), text);
  const child = spawn(binary(), ['debug', ...args], { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
  const exited = once(child, 'close');
  let errors = '';
  child.stderr.on('data', (data) => (errors += data));
  const kill = () => child.kill();
  process.on('exit', kill);
  child.on('exit', () => process.off('exit', kill));
  const { value: address } = await createInterface(child.stdout)[Symbol.asyncIterator]().next();
  if (!address) throw new Error(`stepcheck debug ended with ${await exited}: ${errors}`);
  const { page, faults } = await visit(browser, address, options);
  const settled = () => page.waitForSelector('main[aria-busy="false"]');
  await settled();
  return {
    cwd,
    page,
    faults,
    settled,
    /** @param {...string} keys */
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key);
      await settled();
    },
    /** @param {string} selector */
    async click(selector) {
      await page.locator(selector).first().click();
      await settled();
    },
    /** @param {number} line */
    async breakAt(line) {
      await page.locator('#numbers').click({ position: { x: 4, y: 20 * line - 10 } });
      await settled();
    },
    /** @param {string} selector */
    async texts(selector) {
      return (await page.locator(selector).allTextContents()).map((text) => text.replace(/\s+/g, ' ').trim());
    },
    /** Ends the debugger as Ctrl-C does, and returns its exit status. */
    async stop() {
      child.kill('SIGINT');
      return (await exited)[0];
    },
  };
}
