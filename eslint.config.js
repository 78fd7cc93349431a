import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** What each layer may import, besides itself. */
const allowedImports = {
  domain: [],
  client: ['domain'],
  app: ['domain', 'client'],
  db: ['domain'],
  server: ['db', 'domain'],
  'gpu-workers': ['domain'],
  cli: ['server', 'gpu-workers', 'client', 'domain'],
};
const layers = Object.keys(allowedImports);
const runsInBrowser = ['domain', 'client', 'app'];

function importRule(layer) {
  const forbidden = layers.filter((it) => it !== layer && !allowedImports[layer].includes(it));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${forbidden.join('|')})/`,
      message: `${layer} may import only: ${allowedImports[layer].join(', ') || 'itself'}.`,
    },
  ];
  if (runsInBrowser.includes(layer)) {
    patterns.push({ regex: '^node:', message: `${layer} also runs in a browser.` });
  }
  if (['app', 'server', 'db'].includes(layer)) {
    patterns.push({
      regex: 'domain/models/(?!registry\\.ts|definition\\.ts)',
      message: `${layer} names no model: go through the registry.`,
    });
  }
  return { files: [`${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  globalIgnores(['dist', '.next*', '.phasedeck', 'out', 'next-env.d.ts']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      'no-undef': 'off',
      'no-eval': 'error',
      'no-new-func': 'error',
      eqeqeq: ['error', 'smart'],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['app/**'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  layers.map(importRule),
);
