import { setTimeout } from 'node:timers/promises';

/** Only a failing test waits this long, so it can be far more than a busy machine needs. */
export const PATIENCE_MS = 1000 * Number(process.env.EXACT_MESH_PATIENCE ?? 120);

/** Resolves to the first truthy value of `probe`. An error counts as "not yet", and is reported if time runs out. */
export async function until(what, probe) {
  const deadline = Date.now() + PATIENCE_MS;
  let cause;
  while (Date.now() < deadline) {
    try {
      const value = await probe();
      if (value) return value;
    } catch (error) {
      cause = error;
    }
    await setTimeout(50);
  }
  throw new Error(`Gave up waiting for ${what}`, { cause });
}
