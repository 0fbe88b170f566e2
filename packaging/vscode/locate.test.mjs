import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { test } from 'node:test';

import { locate } from './locate.mjs';

test('the setting comes first, then node_modules, then the PATH', (t) => {
  const project = fs.mkdtempSync(path.join(os.tmpdir(), 'stepcheck-test-'));
  t.after(() => fs.rmSync(project, { recursive: true }));
  const folder = path.join(project, 'spec');
  assert.equal(locate('', folder, 'linux'), 'stepcheck');

  const bin = path.join(project, 'node_modules', '.bin');
  fs.mkdirSync(bin, { recursive: true });
  for (const name of ['stepcheck', 'stepcheck.cmd']) fs.writeFileSync(path.join(bin, name), '');
  assert.equal(locate('', folder, 'linux'), path.join(bin, 'stepcheck'));
  assert.equal(locate('', folder, 'win32'), path.join(bin, 'stepcheck.cmd'));

  assert.equal(locate('stepcheck-next', folder, 'linux'), 'stepcheck-next');
  assert.equal(locate('../tools/stepcheck', folder, 'linux'), path.join(project, 'tools', 'stepcheck'));
});
