const { existsSync, readFileSync, writeSync } = require('node:fs');

// On Linux, getrusage carries the parent's peak over into its child, so the process's own is read where there is one.
const STATUS = '/proc/self/status';
process.on('exit', () => {
  const own = existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))?.[1] : undefined;
  writeSync(3, own ?? String(process.resourceUsage().maxRSS));
});
