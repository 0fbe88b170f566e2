// The theme follows the system's until the reader picks one, which is remembered.

const themeKey = 'stepcheck-theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

function isDark() {
  const { theme } = document.documentElement.dataset;
  return theme ? theme === 'dark' : systemIsDark.matches;
}

function showTheme() {
  document.getElementById('theme')?.setAttribute('aria-pressed', String(isDark()));
}

/** @param {(storage: Storage) => void} use */
function withStorage(use) {
  try {
    use(localStorage);
  } catch {
    // A browser may deny a file its storage. The choice then lasts as long as the page.
  }
}

withStorage((storage) => {
  const theme = storage.getItem(themeKey);
  if (theme) document.documentElement.dataset.theme = theme;
});
addEventListener('click', ({ target }) => {
  if (!(target instanceof Element && target.closest('#theme'))) return;
  const theme = isDark() ? 'light' : 'dark';
  document.documentElement.dataset.theme = theme;
  withStorage((storage) => storage.setItem(themeKey, theme));
  showTheme();
});
addEventListener('DOMContentLoaded', showTheme);
systemIsDark.addEventListener('change', showTheme);
