import { spawnSync } from 'node:child_process';

/** Debian's own, which sees the python3-* packages whatever else is on the path. */
export const PYTHON = process.env.EXACT_MESH_PYTHON ?? '/usr/bin/python3';

/**
 * Runs Python with `args`, such as a script's path or `-c` and its text, and with `input` as JSON on standard input.
 * Gives the JSON on the last line that it prints, if there is any. Each start costs a second or more: do much in one.
 */
export function runPython(args, { input = null, cwd } = {}) {
  const options = { cwd, input: JSON.stringify(input), encoding: 'utf8', maxBuffer: 1 << 28 };
  const { status, error, stdout, stderr } = spawnSync(PYTHON, ['-B', ...args], options);
  if (status !== 0) throw new Error(`Python failed: ${error?.message ?? ''}\n${stdout ?? ''}${stderr ?? ''}`);
  const last = stdout.trimEnd().split('\n').at(-1);
  return /^[[{]/.test(last) ? JSON.parse(last) : undefined;
}
