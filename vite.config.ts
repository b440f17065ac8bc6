import react from '@vitejs/plugin-react';
import { chmod } from 'node:fs/promises';
import { defineConfig, type Plugin } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { parse } from 'yaml';

/** Reads the examples at build time, so that a first visit need not load a YAML parser. */
const flowModules: Plugin = {
  name: 'flow-modules',
  transform: (text, id) =>
    id.endsWith('.yaml?flow') ? `export default ${JSON.stringify(parse(text))}` : undefined,
};

/**
 * The page and the engine's worker are bundled apart, and both hold the step catalogue. Only the
 * worker runs steps, so this spares the precache a second copy of the heaviest handlers.
 */
const workerOnly: Plugin = {
  name: 'worker-only',
  apply: 'build',
  enforce: 'pre',
  load: (id) =>
    /\/src\/(steps\/document\/(convert|classify|chunk|docling-task)|documents\/pdf\/read-pages)\.ts$/.test(
      id,
    )
      ? `throw new Error('Only the engine runs this step.');`
      : undefined,
};

/** Steps load their handlers late for the page's sake, also those that the engine has anyway. */
const checks = { ineffectiveDynamicImport: false };

const app = defineConfig({
  base: './',
  plugins: [
    react(),
    flowModules,
    workerOnly,
    VitePWA({
      registerType: 'prompt',
      injectRegister: false,
      manifest: {
        name: 'Millrace',
        short_name: 'Millrace',
        description: 'Draw flows, run them durably in your browser, and edit them together.',
        display: 'standalone',
        theme_color: '#4f5bd5',
        background_color: '#ffffff',
        icons: [
          { src: 'icon-192.png', sizes: '192x192', type: 'image/png' },
          { src: 'icon-512.png', sizes: '512x512', type: 'image/png' },
          { src: 'icon-maskable.png', sizes: '512x512', type: 'image/png', purpose: 'maskable' },
        ],
      },
      workbox: {
        // What loads on first use is cached too, so that it works offline.
        globPatterns: ['**/*.{html,js,css,wasm,woff2,svg}'],
        importScripts: ['save.js'],
        clientsClaim: true,
        inlineWorkboxRuntime: true,
        navigateFallback: null,
        ignoreURLParametersMatching: [/./],
      },
    }),
  ],
  worker: { format: 'es', rolldownOptions: { checks } },
  build: {
    outDir: 'dist/app',
    target: 'es2023',
    // PDF.js is the largest, and loads on first use.
    chunkSizeWarningLimit: 1700,
    // Libraries carry directives, such as "use client", that mean nothing in this app.
    rolldownOptions: {
      onLog: (level, log, report) =>
        log.code === 'MODULE_LEVEL_DIRECTIVE' ? undefined : report(level, log),
    },
  },
  // `npm run dev` borrows the signalling endpoint of a running `millrace serve`.
  server: { proxy: { '/signal': { target: 'ws://127.0.0.1:4680', ws: true } } },
});

/** What `exports` in package.json points at. */
const libraryEntries = (platform: 'node' | 'browser') => ({
  index: `src/${platform}/index.ts`,
  storage: `src/${platform}/storage.ts`,
  blobs: `src/${platform}/blobs.ts`,
  events: 'src/library/events/index.ts',
});

/** It has its dependencies inside, so that a page or a worker can import it with no bundler. */
const browserLibrary = defineConfig({
  publicDir: false,
  worker: { format: 'es', rolldownOptions: { output: { codeSplitting: false } } },
  build: {
    outDir: 'dist/browser',
    target: 'es2023',
    lib: { entry: libraryEntries('browser'), formats: ['es'] },
    rolldownOptions: { checks },
  },
});

const node = defineConfig({
  publicDir: false,
  // npm makes the command executable only when it links it, not after each build.
  plugins: [{ name: 'executable', writeBundle: () => chmod('dist/node/cli.js', 0o755) }],
  // The few polyfills that PDF.js needs, without the rest of their package.
  ssr: { noExternal: ['core-js'] },
  build: {
    outDir: 'dist/node',
    target: 'node20',
    rolldownOptions: {
      checks,
      input: {
        cli: 'src/node/cli/main.ts',
        'sandbox-thread': 'src/node/sandbox-thread.ts',
        ...libraryEntries('node'),
      },
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
});

export default defineConfig(({ isSsrBuild, mode }) => {
  if (isSsrBuild) return node;
  return mode === 'library' ? browserLibrary : app;
});
