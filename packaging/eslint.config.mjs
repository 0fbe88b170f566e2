import js from '@eslint/js';
import globals from 'globals';

// Paths are from the top of the repository, where `npm run lint` runs ESLint.
export default [
  { ignores: ['packaging/dist/', '**/testdata/'] },
  js.configs.recommended,
  { rules: { curly: ['error', 'multi-line'], eqeqeq: 'error', 'no-shadow': 'error', 'no-var': 'error', 'prefer-const': 'error' } },
  { files: ['packaging/**/*.{mjs,cjs}'], languageOptions: { globals: globals.node } },
  { files: ['**/assets/*.js', 'packaging/browser/*.mjs'], languageOptions: { globals: globals.browser } },
];
