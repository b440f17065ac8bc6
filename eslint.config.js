import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';

/** From the top down. A layer may import only the layers after it. */
const LAYERS =
  'ui browser node library sync steps workspace engine documents tables flow blobs'.split(' ');
const TESTS = ['**/*.test.ts', '**/testing/**', 'e2e/**'];

function layerRules(layer) {
  const portable = LAYERS.indexOf(layer) > LAYERS.indexOf('node');
  const above = LAYERS.slice(0, LAYERS.indexOf(layer));
  const bans = [
    above.length > 0 && {
      regex: `^(\\.\\./)+(${above.join('|')})/`,
      message: `${layer}/ may import only the layers below it: see docs/architecture.md.`,
    },
    layer !== 'node' && {
      regex: `^(node:.*|(\\.\\./)+node/.*|${builtinModules.filter((m) => !m.includes('/')).join('|')})$`,
      message: `${layer}/ runs in the browser, so it cannot use Node. Pass the ability in as a port.`,
    },
    layer !== 'ui' && {
      regex: '^(react|react-dom|zustand|@xyflow)($|[^a-z-])',
      message: 'Only ui/ knows about React.',
    },
  ].filter(Boolean);

  return {
    files: [`src/${layer}/**`],
    ignores: TESTS,
    rules: {
      'no-restricted-imports': ['error', { patterns: bans }],
      // The rule above does not see import().
      'no-restricted-syntax': [
        'error',
        ...bans.map(({ regex, message }) => ({
          selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\x2F')}/]`,
          message,
        })),
      ],
      'no-restricted-globals': [
        'error',
        ...(portable
          ? [
              'window',
              'document',
              'navigator',
              'indexedDB',
              'localStorage',
              'process',
              'Buffer',
              'fetch',
            ]
          : []
        ).map((name) => ({
          name,
          message: `${layer}/ runs in a worker and in Node alike. Pass the ability in as a port.`,
        })),
      ],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['src/**/*.{ts,tsx}', '*.config.ts'],
    ignores: TESTS,
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: ['**/*.test.ts', '**/testing/**/*.ts', 'e2e/**/*.ts'],
    extends: [tseslint.configs.recommended],
  },
  { files: ['src/ui/**'], extends: [reactHooks.configs.flat.recommended] },
  LAYERS.map(layerRules),
);
