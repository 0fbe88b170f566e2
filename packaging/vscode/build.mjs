// Bundles the VS Code extension, and packages it with vsce. It needs `npm ci` in packaging/.
//
// usage: node packaging/vscode/build.mjs [--publisher ID] [--version VERSION] [--out DIR]

import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';

import { main, parseVersion, root, startPackage, writeNotices } from '../common.mjs';

const here = fileURLToPath(new URL('.', import.meta.url));

await main(async (scratch) => {
  const { values } = parseArgs({
    options: {
      publisher: { type: 'string' },
      version: { type: 'string', default: '0.0.0' },
      out: { type: 'string', default: path.join(root, 'packaging', 'dist') },
    },
  });
  const manifest = JSON.parse(fs.readFileSync(path.join(here, 'manifest.json'), 'utf8'));
  startPackage(scratch, { ...manifest, publisher: values.publisher, version: parseVersion(values.version) });
  fs.copyFileSync(path.join(here, 'README.md'), path.join(scratch, 'README.md'));

  const { metafile } = await build({
    absWorkingDir: here,
    entryPoints: ['extension.mjs'],
    outfile: path.join(scratch, 'extension.js'),
    bundle: true,
    minify: true,
    metafile: true,
    platform: 'node',
    external: ['vscode'],
  });
  /** @type {Map<string, string>} */
  const bundled = new Map();
  for (const input of Object.keys(metafile.inputs)) {
    const [dir, name] = /^.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(input) ?? [];
    if (dir && name) bundled.set(name, path.resolve(here, dir));
  }
  writeNotices(scratch, bundled);

  fs.mkdirSync(values.out, { recursive: true });
  const packagePath = path.resolve(values.out, 'stepcheck.vsix');
  await createVSIX({ cwd: scratch, packagePath, dependencies: false, allowMissingRepository: true });
});
