// What the two build scripts share.

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** The root of the clone. */
export const root = fileURLToPath(new URL('..', import.meta.url));

/**
 * Runs a program, and returns what it prints.
 * @param {string} program
 * @param {string[]} args
 * @param {{cwd?: string, env?: NodeJS.ProcessEnv}} [options]
 * @returns {string}
 */
export function run(program, args, options) {
  return execFileSync(program, args, { cwd: root, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'], ...options });
}

/**
 * Gives a build a scratch directory, and reports its failure in one line.
 * @param {(scratch: string) => void | Promise<void>} build
 */
export async function main(build) {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'stepcheck-'));
  try {
    await build(scratch);
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/**
 * Returns a version as a manifest has it: 1.2.3 for v1.2.3.
 * @param {string} text
 * @returns {string}
 */
export function parseVersion(text) {
  if (!/^v?\d+\.\d+\.\d+(-[0-9A-Za-z.-]+)?$/.test(text)) throw new Error(`--version takes a version such as 1.2.3, not "${text}"`);
  return text.replace(/^v/, '');
}

/**
 * Writes the manifest and the licence of a package.
 * @param {string} dir
 * @param {object} manifest
 */
export function startPackage(dir, manifest) {
  fs.mkdirSync(dir, { recursive: true });
  fs.writeFileSync(path.join(dir, 'package.json'), `${JSON.stringify({ ...manifest, license: 'MIT' }, null, 2)}\n`);
  fs.copyFileSync(path.join(root, 'LICENSE'), path.join(dir, 'LICENSE'));
}

/**
 * Writes the licences of the code that is compiled into a package, as those licences ask.
 * @param {string} dir
 * @param {Map<string, string>} dependencies the directory of each, by name
 */
export function writeNotices(dir, dependencies) {
  const notices = [...dependencies].sort().flatMap(([name, source]) =>
    fs
      .readdirSync(source, { withFileTypes: true })
      .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
      .map((entry) => `======== ${name}: ${entry.name}\n\n${fs.readFileSync(path.join(source, entry.name), 'utf8')}\n`),
  );
  fs.writeFileSync(path.join(dir, 'THIRD-PARTY-NOTICES'), notices.join(''));
}
