import { readdirSync } from 'node:fs';
import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** What each package's source may import from this repository. Imports point one way. All may use `@aulid/platform`. */
const layers = {
  platform: [],
  pager: [],
  backends: ['@aulid/pager'],
  structured: ['@aulid/pager'],
  core: ['@aulid/pager', '@aulid/structured'],
  collections: ['@aulid/core', '@aulid/pager', '@aulid/structured'],
  btree: ['@aulid/core', '@aulid/pager'],
  aulid: ['@aulid/core', '@aulid/pager'],
  database: [
    '@aulid/aulid',
    '@aulid/backends/portable',
    '@aulid/btree',
    '@aulid/collections',
    '@aulid/core',
    '@aulid/pager',
  ],
  remote: ['@aulid/collections', '@aulid/core', '@aulid/database', '@aulid/pager'],
  level: ['@aulid/backends', '@aulid/core', '@aulid/database', '@aulid/pager'],
  testkit: ['@aulid/backends', '@aulid/pager'],
  explorer: ['aulid', 'aulid/web', '@aulid/core', '@aulid/remote/portable'],
  cli: ['aulid', 'aulid/testkit', '@aulid/backends', '@aulid/core', '@aulid/explorer'],
  web: ['@aulid/backends/portable', '@aulid/core', '@aulid/database', '@aulid/pager'],
  browsers: [],
  baselines: ['aulid/pager'],
  bench: [
    'aulid',
    'aulid/level',
    'aulid/pager',
    'aulid/testkit',
    'aulid/web',
    '@aulid/baselines',
    '@aulid/browsers',
  ],
};

/**
 * The folders of each package, from the lowest layer up. A folder imports only from those before it, and the files
 * directly in `src` stand on top of them all.
 */
const folders = {
  pager: [
    'support',
    'io',
    'checksum',
    'format',
    'pool',
    'space',
    'lease',
    'log',
    'transaction',
    'commit',
    'store',
    'shared',
    'salvage',
  ],
  backends: ['support', 'memory', 'wrap', 'lock', 'turns', 'fault', 'file', 'direct', 'mapped'],
  core: [
    'support',
    'api',
    'keys',
    'routing',
    'leaf',
    'layouts-v1',
    'layouts-v2',
    'codecs',
    'prefetch',
    'tree',
    'write',
    'scan',
    'inspect',
    'salvage',
  ],
  collections: ['layout', 'read', 'write'],
  database: ['schema', 'catalog', 'handles', 'maintenance', 'salvage'],
  web: ['opfs', 'tabs'],
  remote: ['api', 'http', 'cache'],
  aulid: ['format', 'model', 'nodes', 'root', 'one-read'],
  btree: ['support', 'integer', 'prefix'],
};

/** These reach storage through a `Pager` alone. */
const withoutFileSystem = ['remote', 'baselines'];

/** These use only what Node.js and browsers both have, and take the rest from `@aulid/platform`. */
const portable = [
  'pager',
  'structured',
  'collections',
  'core',
  'btree',
  'aulid',
  'database',
  'remote',
  'web',
];
/** So do these parts of other packages. */
const portableParts = [
  'backends/src/{memory,wrap,fault}/**',
  'backends/src/support/{pass-on,random,whole-file}.ts',
];
const NOT_PORTABLE = 'Browsers lack this. Use what both platforms have, or @aulid/platform.';
const nodeGlobals = Object.keys(globals.node).filter((name) => !(name in globals['shared-node-browser']));

const entryPointsOnly = {
  regex: '^@aulid/[^/]+/(?!portable$)|^(\\.\\./)+(packages/)?[^/.]+/src/',
  message: 'Use a package through its entry point.',
};

function layerRules([name, allowed]) {
  const patterns = [
    entryPointsOnly,
    {
      regex: `^(?!(${['@aulid/platform', ...allowed].join('|')})$)(@aulid/|aulid($|/))`,
      message: `${name} may import only: ${allowed.join(', ') || 'no other package'}.`,
    },
  ];
  if (withoutFileSystem.includes(name)) {
    patterns.push({ regex: '^(node:)?fs($|/)', message: `${name} reaches storage through a Pager alone.` });
  }
  const restrict = (files, ...more) => ({
    files: [`packages/${name}/src/${files}`],
    rules: { 'no-restricted-imports': ['error', { patterns: [...patterns, ...more] }] },
  });
  const folderRules = foldersOf(name).map((folder, level, all) => {
    const lower = all.slice(0, level);
    return restrict(`${folder}/**`, {
      regex: `^\\.\\./(?!(${lower.join('|')})/)`,
      message: `${folder} may import only from: ${lower.join(', ') || 'no other folder'}.`,
    });
  });
  return [restrict('**'), ...folderRules];
}

function foldersOf(name) {
  if (folders[name] === undefined) return [];
  for (const entry of readdirSync(new URL(`packages/${name}/src`, import.meta.url), {
    withFileTypes: true,
  })) {
    if (entry.isDirectory() && !folders[name].includes(entry.name)) {
      throw new Error(
        `Give packages/${name}/src/${entry.name} its place among the folders in eslint.config.js.`,
      );
    }
  }
  return folders[name];
}

export default defineConfig(
  { ignores: ['**/dist', 'build', 'coverage'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', 'no-restricted-imports': ['error', { patterns: [entryPointsOnly] }] },
  },
  {
    files: ['src/**/*.ts', 'packages/*/src/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  Object.entries(layers).flatMap(layerRules),
  {
    files: [...portable.map((name) => `${name}/src/**`), ...portableParts].map(
      (files) => `packages/${files}`,
    ),
    rules: {
      // A rule of its own, so that it adds to those of the layers.
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { patterns: [{ regex: `^node:|^(${builtinModules.join('|')})$`, message: NOT_PORTABLE }] },
      ],
      'no-restricted-globals': [
        'error',
        {
          globals: [...nodeGlobals, 'SharedArrayBuffer'].map((name) => ({ name, message: NOT_PORTABLE })),
          checkGlobalObject: true,
        },
      ],
      'no-restricted-syntax': [
        'error',
        { selector: 'TSTypeReference Identifier[name=/^(Buffer|NodeJS)$/]', message: NOT_PORTABLE },
        { selector: 'ImportExpression', message: NOT_PORTABLE },
      ],
    },
  },
  // `aulid/web` leaves this file out.
  {
    files: ['packages/remote/src/node-transport.ts'],
    rules: {
      'no-restricted-imports': ['error', { patterns: [entryPointsOnly] }],
      '@typescript-eslint/no-restricted-imports': 'off',
      'no-restricted-globals': 'off',
    },
  },
  {
    files: ['test/browsers/**', 'examples/notes/**'],
    languageOptions: { globals: { ...globals.browser, ...globals.worker } },
  },
);
