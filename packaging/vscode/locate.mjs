import fs from 'node:fs';
import path from 'node:path';

/**
 * Returns the stepcheck to run: the one that the setting names, the one that
 * npm has installed in or above a folder, or the one on the PATH.
 * @param {string} setting
 * @param {string} folder
 * @param {NodeJS.Platform} platform
 * @returns {string}
 */
export function locate(setting, folder, platform) {
  if (setting) return path.basename(setting) === setting ? setting : path.resolve(folder, setting);
  for (let dir = folder; ; dir = path.dirname(dir)) {
    const installed = path.join(dir, 'node_modules', '.bin', platform === 'win32' ? 'stepcheck.cmd' : 'stepcheck');
    if (fs.existsSync(installed)) return installed;
    if (dir === path.dirname(dir)) return 'stepcheck';
  }
}
