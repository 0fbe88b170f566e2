#!/usr/bin/env node
// Runs the binary of the one optional dependency that npm installed for this platform.

'use strict';

const { spawn } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const tty = require('node:tty');

/**
 * Ends with the status that means "could not check".
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(`stepcheck: ${message}`);
  process.exit(2);
}

/** @returns {string} */
function findBinary() {
  /** @type {{name: string, version: string, optionalDependencies: Record<string, string>}} */
  const manifest = JSON.parse(fs.readFileSync(path.join(__dirname, 'package.json'), 'utf8'));
  const platform = `${process.platform}-${process.arch}`;
  const name = `${manifest.name}-${platform}`;
  if (!(name in manifest.optionalDependencies)) fail(`${manifest.name} has no binary for ${platform}; build one from the source with Go`);
  try {
    return require.resolve(`${name}/${process.platform === 'win32' ? 'stepcheck.exe' : 'stepcheck'}`);
  } catch {
    fail(
      `${name}@${manifest.version}, which holds the binary, is not installed; ` +
        'install again without --omit=optional, and do not copy node_modules from another platform',
    );
  }
}

const child = spawn(findBinary(), process.argv.slice(2), { stdio: 'inherit' });
child.on('error', (error) => fail(error.message));

// A terminal sends Ctrl-C to the child as well, which a second one would kill before it has tidied up.
const onTerminal = [0, 1, 2].some((descriptor) => tty.isatty(descriptor));
process.on('SIGINT', () => onTerminal || child.kill('SIGINT'));
process.on('SIGTERM', () => child.kill('SIGTERM'));
process.on('SIGHUP', () => child.kill('SIGHUP'));

child.on('exit', (status, signal) => {
  process.exitCode = status ?? 2;
  if (signal) {
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  }
});
