import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { UserError } from '../../user-error.js';
import { donePage, problemPage, startPage } from './pages.js';
import type { Registration } from './registration.js';

/** GitHub's limit for the whole flow. */
const TIME_LIMIT_MS = 3_600_000;

export interface BrowserFlow {
  registration: Registration;
  port: number;
  /** Told the address that the user must open. */
  onListening(url: string): void;
  /** Returns the address where the App is installed. After any error but a UserError, the user may try again. */
  redeem(code: string): Promise<string>;
}

/** Serves the pages on either side of GitHub's own, on loopback, until the code is redeemed. */
export async function runBrowserFlow(flow: BrowserFlow): Promise<string> {
  const server = createServer().listen(flow.port, '127.0.0.1');
  await once(server, 'listening').catch((error: NodeJS.ErrnoException) => {
    throw new UserError(`Can't listen on port ${flow.port} (${error.code}). Choose another with --port.`);
  });
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const state = randomBytes(16).toString('hex');
  let redeeming: Promise<string> | undefined;
  let timer: NodeJS.Timeout | undefined;

  return new Promise<string>((resolve, reject) => {
    timer = setTimeout(reject, TIME_LIMIT_MS, new UserError('An hour has passed. Run holdfast setup again.'));
    server.on('request', async ({ url = '' }, response) => {
      const query = new URLSearchParams(url.split('?')[1]);
      // The first page needs it too, or another user of this machine could read it there.
      if (query.get('state') !== state) {
        return send(response, 403, problemPage('This is not the address that holdfast setup printed. Open that one.'));
      }
      const code = query.get('code');
      if (!code) return send(response, 200, startPage(flow.registration, `${origin}/registered`, state));
      try {
        // A code works once, and a browser may ask twice.
        redeeming ??= flow.redeem(code);
        const installUrl = await redeeming;
        await send(response, 200, donePage(installUrl));
        resolve(installUrl);
      } catch (error) {
        if (error instanceof UserError) {
          // Its message may hold the credentials.
          await send(response, 500, problemPage('Your terminal says what went wrong, and what to do.'));
          return reject(error);
        }
        redeeming = undefined;
        const problem = `GitHub did not give out the credentials: ${(error as Error).message}`;
        await send(response, 502, problemPage(`${problem}. Reload this page to try again.`));
      }
    });
    flow.onListening(`${origin}/?state=${state}`);
  }).finally(() => {
    clearTimeout(timer);
    server.close().closeAllConnections();
  });
}

async function send(response: ServerResponse, status: number, html: string): Promise<void> {
  // The user may have closed the tab while GitHub was asked.
  if (response.destroyed) return;
  response.writeHead(status, {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'",
    'cache-control': 'no-store',
    'referrer-policy': 'strict-origin',
  });
  await once(response.end(html), 'close');
}
