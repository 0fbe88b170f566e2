// Builds the npm packages: a launcher, and a static binary for each platform as its optional dependency.

import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';

import { main, parseVersion, root, run, startPackage, writeNotices } from '../common.mjs';

const usage = 'usage: node packaging/npm/build.mjs --name NAME [--version VERSION] [--platform PLATFORM|host]... [--out DIR]';

/** @typedef {{os: string, cpu: string, GOOS: string, GOARCH: string}} Platform */
/** @typedef {{name: string, version: string}} Identity */

/** @type {Map<string, Platform>} by the name that Node.js gives it */
const platforms = new Map(
  Object.entries({ linux: 'linux', darwin: 'darwin', win32: 'windows' }).flatMap(([os, GOOS]) =>
    Object.entries({ x64: 'amd64', arm64: 'arm64' }).map(([cpu, GOARCH]) => [`${os}-${cpu}`, { os, cpu, GOOS, GOARCH }]),
  ),
);

/**
 * @param {string} name
 * @returns {Platform}
 */
function platformCalled(name) {
  const platform = platforms.get(name === 'host' ? `${process.platform}-${process.arch}` : name);
  if (!platform) throw new Error(`no platform is called "${name}"; use ${[...platforms.keys()].join(', ')}`);
  return platform;
}

/**
 * @param {string} dir
 * @param {Identity} identity
 * @param {Platform} platform
 */
function buildBinary(dir, { name, version }, { os, cpu, GOOS, GOARCH }) {
  const description = `The stepcheck binary for ${os} on ${cpu}.`;
  startPackage(dir, { name, version, description, os: [os], cpu: [cpu], preferUnplugged: true });
  const env = { ...process.env, GOOS, GOARCH, CGO_ENABLED: '0', GOFLAGS: `-trimpath ${process.env.GOFLAGS ?? ''}` };
  const binary = path.join(dir, os === 'win32' ? 'stepcheck.exe' : 'stepcheck');
  run('go', ['build', `-ldflags=-s -w -X main.release=v${version}`, '-o', binary, './cmd/stepcheck'], { env });

  const format = '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}';
  const modules = new Map([['Go', run('go', ['env', 'GOROOT']).trim()]]);
  for (const line of run('go', ['list', '-deps', '-f', format, './cmd/stepcheck'], { env }).match(/.+/g) ?? []) {
    modules.set(line.slice(0, line.indexOf(' ')), line.slice(line.indexOf(' ') + 1));
  }
  writeNotices(dir, modules);
}

/**
 * @param {string} dir
 * @param {Identity} identity
 * @param {string[]} binaries the names of their packages
 */
function buildLauncher(dir, { name, version }, binaries) {
  startPackage(dir, {
    name,
    version,
    description: 'Type-checks the algorithms of ECMA-262, ECMA-402 and TC39 proposals.',
    bin: { stepcheck: 'launcher.cjs' },
    engines: { node: '>=18' },
    optionalDependencies: Object.fromEntries(binaries.map((binary) => [binary, version])),
  });
  for (const file of ['launcher.cjs', 'README.md']) fs.copyFileSync(new URL(file, import.meta.url), path.join(dir, file));
}

/**
 * Packs a directory, and prints the archive's path.
 * @param {string} dir
 * @param {string} out
 */
function pack(dir, out) {
  const args = ['pack', '--loglevel=error', '--no-update-notifier', '--pack-destination', out];
  const archive = process.platform === 'win32' ? run('cmd', ['/c', 'npm', ...args], { cwd: dir }) : run('npm', args, { cwd: dir });
  console.log(path.join(out, archive.trim()));
}

await main((scratch) => {
  const { values } = parseArgs({
    options: {
      name: { type: 'string' },
      version: { type: 'string', default: '0.0.0' },
      platform: { type: 'string', multiple: true, default: [...platforms.keys()] },
      out: { type: 'string', default: path.join(root, 'packaging', 'dist') },
    },
  });
  const { name } = values;
  if (!name) throw new Error(usage);
  if (!/^(@[a-z0-9][a-z0-9._-]*\/)?[a-z0-9][a-z0-9._-]*$/.test(name)) throw new Error(`"${name}" cannot be the name of an npm package`);
  const version = parseVersion(values.version);
  const wanted = new Set(values.platform.map(platformCalled));
  const out = path.resolve(values.out);
  fs.mkdirSync(out, { recursive: true });

  // The launcher comes last, which is also the order in which to publish.
  const binaries = [...wanted].map((platform) => {
    const suffix = `${platform.os}-${platform.cpu}`;
    const dir = path.join(scratch, suffix);
    buildBinary(dir, { name: `${name}-${suffix}`, version }, platform);
    pack(dir, out);
    return `${name}-${suffix}`;
  });
  buildLauncher(path.join(scratch, 'launcher'), { name, version }, binaries);
  pack(path.join(scratch, 'launcher'), out);
});
