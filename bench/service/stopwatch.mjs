import { request } from 'node:http';

/** Runs in a thread of its own. Posts a webhook on a new connection, as GitHub does, and times the answer. */
export default function post({ url, headers, body }) {
  const startedAt = performance.now();
  return new Promise((resolve) => {
    const answered = (status) => resolve({ status, ms: performance.now() - startedAt });
    request(url, { method: 'POST', headers, agent: false, signal: AbortSignal.timeout(10_000) }, (response) =>
      answered(response.resume().statusCode),
    )
      .on('error', () => answered(0))
      .end(body);
  });
}
