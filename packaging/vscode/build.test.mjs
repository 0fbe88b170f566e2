import assert from 'node:assert/strict';
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { test } from 'node:test';

import { root, run } from '../common.mjs';

test('vsce packages the extension, which needs nothing but VS Code and Node.js', (t) => {
  const out = fs.mkdtempSync(path.join(os.tmpdir(), 'stepcheck-test-'));
  t.after(() => fs.rmSync(out, { recursive: true }));
  run('node', [path.join(root, 'packaging/vscode/build.mjs'), '--version', '1.2.3', '--out', out]);
  /** @param {string} file */
  const read = (file) => run('unzip', ['-p', path.join(out, 'stepcheck.vsix'), path.posix.join('extension', file)]);

  const manifest = JSON.parse(read('package.json'));
  assert.equal(manifest.version, '1.2.3');
  const required = [...read(manifest.main).matchAll(/\brequire\("([^"]+)"\)/g)].map((match) => match[1] ?? '');
  assert.deepEqual([...new Set(required.filter((name) => !isBuiltin(name)))], ['vscode']);
  assert.match(read('THIRD-PARTY-NOTICES'), /^======== vscode-languageclient: /m);
});
