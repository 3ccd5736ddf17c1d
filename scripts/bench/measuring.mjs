import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const times = (ratio) => `${ratio.toFixed(2)}×`;

export const printRow = (name, cells) =>
  console.log(name.padEnd(22) + cells.map((cell) => ` ${cell}`.padStart(13)).join(''));

/** A wrong result fails the run. */
export function complain(name, fault) {
  console.log(`  ${name}: ${fault}`);
  process.exitCode = 1;
}

/** This process's peak so far. On Linux, maxRSS starts at the size that the parent had, so it is not used there. */
export function peakMegabytes() {
  if (!existsSync('/proc/self/status')) return process.resourceUsage().maxRSS / 1024;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]) / 1024;
}

/** Runs a script of this folder in a process of its own, which must `answer`. */
export async function ask(script, question) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  const child = fork(path, { serialization: 'advanced', execArgv: ['--max-old-space-size=8192'] });
  let reply;
  child.once('message', (message) => {
    reply = message;
  });
  child.send(question);
  await once(child, 'close');
  if (reply === undefined) throw new Error(`${script} ended without an answer`);
  return reply;
}

export function answer(work) {
  process.once('message', async (question) => process.send(await work(question), () => process.disconnect()));
}
