/** Run in a process of its own: one call of a contender, on meshes from the parent. It replies with its peak memory. */
import { existsSync, readFileSync } from 'node:fs';
import { contenders } from './contenders.mjs';

/** On Linux, maxRSS starts at the size that the parent had, so the kernel's own figure is read instead. */
function peakKilobytes() {
  if (!existsSync('/proc/self/status')) return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);
}

process.once('message', async ({ contender, meshes }) => {
  await contenders[contender](meshes);
  process.send(peakKilobytes() / 1024, () => process.disconnect());
});
