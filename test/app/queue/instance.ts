// A process for tests to kill. A job's data says how it behaves, and the journal says what happened.
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { openQueue } from '../../../src/app/queue/open-queue.js';

const { options, jobs, journal } = JSON.parse(process.argv[2] ?? '');
const note = (line: string) => appendFileSync(journal, `${line}\n`);
const log = { info() {}, warn() {}, error: (_fields: object, message: string) => note(message) };
const queue = await openQueue<string>({ ...options, log });
const die = () => process.kill(process.pid, 'SIGKILL');
const terminated = once(process, 'SIGTERM');
// The channel to the test keeps this process alive, and takes it along when the test is killed.
process.once('disconnect', die);
void terminated.then(() => queue.close()).then(() => process.channel?.unref());

for (const job of jobs) await queue.add(job);
let poisoned = false;
queue.start({
  async run({ key, data }, { attempt, signal }) {
    note(`start ${key} ${attempt}`);
    if (data === 'hang') await once(signal, 'abort').then(() => signal.throwIfAborted());
    if (data === 'until SIGTERM') await terminated;
    if (data?.startsWith('poison')) {
      poisoned = true;
      // Dies only once every job that may run beside it has started.
      await started();
      die();
    }
    if (data === 'bystander') {
      await started();
      if (poisoned) await terminated;
    }
    note(`end ${key}`);
  },
  async giveUp({ key, data }, error) {
    note(`give up ${key}: ${error.message}`);
    if (data === 'poison to the end') die();
  },
});

/** Gives other jobs the time to start. A test's outcome does not depend on whether they do. */
async function started() {
  for (let turn = 0; turn < 30; turn++) await queue.checkHealth().then(() => setImmediate());
}
