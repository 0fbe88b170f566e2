// Packs the packages for this platform, and uses them as a proposal's author would.

import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { after, before, test } from 'node:test';

import { root, run } from '../common.mjs';

const script = path.join(root, 'packaging/npm/build.mjs');
const specs = path.join(root, 'cmd/stepcheck/testdata/specs');
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'stepcheck-test-'));
const tools = path.join(scratch, 'tools');
const proposal = path.join(scratch, 'proposal');
const launcher = path.join(proposal, 'node_modules/.bin/stepcheck');

// No Go, no registry and no library server.
const env = {
  PATH: tools,
  HOME: scratch,
  npm_config_offline: 'true',
  npm_config_update_notifier: 'false',
  STEPCHECK_LIBRARY_URL: 'http://127.0.0.1:9/',
};

/** @type {string[]} the binary's archive, then the launcher's */
let archives = [];

/**
 * @param {string[]} args
 * @param {string} [cwd]
 */
function npx(args, cwd = proposal) {
  return spawnSync('npx', ['--no', 'stepcheck', ...args], { cwd, env, encoding: 'utf8' });
}

/**
 * @param {string} dir
 * @param {string[]} args
 */
function install(dir, args) {
  fs.mkdirSync(dir);
  fs.writeFileSync(path.join(dir, 'package.json'), '{"private": true}\n');
  run('npm', ['install', '--save-dev', '--no-audit', '--no-fund', ...args], { cwd: dir, env });
}

before(() => {
  fs.mkdirSync(tools);
  for (const tool of ['node', 'npm', 'npx', 'sh']) {
    fs.symlinkSync(run('sh', ['-c', `command -v ${tool}`]).trim(), path.join(tools, tool));
  }
  // Untrimmed, the build shares most of its work with the Go tests.
  const building = { ...process.env, GOFLAGS: `${process.env.GOFLAGS ?? ''} -trimpath=false` };
  const args = [script, '--name', '@example/checker', '--version', 'v1.2.3', '--platform', 'host', '--out', scratch];
  archives = run('node', args, { env: building }).trim().split('\n');
  install(proposal, archives);
});

after(() => fs.rmSync(scratch, { recursive: true, force: true }));

test('npx checks and fixes a proposal', () => {
  assert.match(npx(['version']).stdout, /^stepcheck version v1\.2\.3/);
  assert.equal(npx(['check']).status, 2);

  fs.copyFileSync(path.join(specs, 'broken.html'), path.join(proposal, 'spec.emu'));
  const checked = npx(['check']);
  assert.match(checked.stdout, /^spec\.emu:21:29: error: .*\[argument-type\]$/m);
  assert.equal(checked.status, 1);

  assert.equal(npx(['check', '--fix']).status, 0);
  assert.equal(fs.readFileSync(path.join(proposal, 'spec.emu'), 'utf8'), fs.readFileSync(path.join(specs, 'clean.html'), 'utf8'));
});

test('the packages have no scripts, and carry the licences of what is compiled in', () => {
  const binary = `checker-${process.platform}-${process.arch}`;
  /** @param {string} file */
  const read = (file) => fs.readFileSync(path.join(proposal, 'node_modules/@example', file), 'utf8');
  assert.deepEqual(JSON.parse(read('checker/package.json')).optionalDependencies, { [`@example/${binary}`]: '1.2.3' });
  for (const name of ['checker', binary]) assert.equal(JSON.parse(read(`${name}/package.json`)).scripts, undefined);
  assert.match(read(`${binary}/THIRD-PARTY-NOTICES`), /^======== github\.com\/spf13\/cobra: /m);
});

test('a signal to the launcher reaches the binary', async () => {
  const watcher = spawn(launcher, ['check', '--watch', path.join(specs, 'clean.html')], { env, stdio: ['ignore', 'ignore', 'pipe'] });
  await once(watcher.stderr, 'data');
  watcher.kill('SIGTERM');
  assert.deepEqual(await once(watcher, 'close'), [0, null]);
});

test('an editor reaches the language server through the launcher', async () => {
  const server = spawn(launcher, ['lsp'], { env, stdio: ['pipe', 'pipe', 'inherit'] });
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'initialize', params: { processId: null, capabilities: {} } });
  server.stdin.end(`Content-Length: ${body.length}\r\n\r\n${body}`);
  assert.match(await text(server.stdout), /"serverInfo":\{"name":"stepcheck","version":"v1\.2\.3"\}/);
});

test('without its binary, the launcher says what to do', () => {
  const dir = path.join(scratch, 'lacking');
  install(dir, ['--omit=optional', ...archives.slice(1)]);
  const result = npx(['check'], dir);
  assert.match(result.stderr, /which holds the binary, is not installed; install again without --omit=optional/);
  assert.equal(result.status, 2);
});

test('the script refuses bad settings', () => {
  for (const [args, message] of /** @type {const} */ ([
    [[], /^usage: /],
    [['--name', 'Two Words'], /cannot be the name/],
    [['--name', 'checker', '--version', '1'], /--version takes/],
    [['--name', 'checker', '--platform', 'abacus'], /no platform is called "abacus"/],
  ])) {
    const result = spawnSync('node', [script, ...args], { encoding: 'utf8' });
    assert.match(result.stderr, message);
    assert.equal(result.status, 1);
  }
});
