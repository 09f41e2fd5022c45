import { yieldToWebhooks } from '../priority.js';
import { checkTask } from './check-task.js';
import { fixTask } from './fix-task.js';
import { type Reply, toReply } from './reply.js';
import { Workspace } from './workspace.js';

/** What a worker thread can be asked to do. Each takes and gives plain data. */
const TASKS = { check: checkTask, fix: fixTask };

export type Tasks = typeof TASKS;

export interface Message {
  readonly task: keyof Tasks;
  readonly input: unknown;
}

function startWorker(): (message: Message) => Promise<Reply> {
  yieldToWebhooks();
  const workspace = new Workspace();
  return ({ task, input }) => toReply(() => TASKS[task](input as never, workspace));
}

export default startWorker();
