import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../../flow/errors.ts';
import { startServer } from '../server/server.ts';
import { EXIT, ExitError, tell } from './exit.ts';

export interface ServeOptions {
  port: number;
  host: string;
}

export async function serve({ port, host }: ServeOptions): Promise<void> {
  const app = fileURLToPath(new URL(/* @vite-ignore */ '../app', import.meta.url));
  if (!existsSync(join(app, 'index.html'))) {
    throw new ExitError(EXIT.notFound, `The app is not in ${app}. Build it with: npm run build`);
  }
  const server = await startServer({ app, port, host }).catch((error: unknown) => {
    const message =
      (error as NodeJS.ErrnoException).code === 'EADDRINUSE'
        ? `Port ${port} is in use. Choose another with --port.`
        : `Millrace cannot listen on ${host}, port ${port} (${messageOf(error)}). Check --host and --port.`;
    throw new ExitError(EXIT.failure, message);
  });

  tell('Millrace is ready. Stop it with Ctrl+C.');
  if (!/^(127\.|localhost$|::1$)/.test(host)) {
    tell('Browsers on other machines need HTTPS: put a proxy that ends TLS in front of it.');
  }
  process.stdout.write(`${server.url}\n`);
  await new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  await server.close();
}
