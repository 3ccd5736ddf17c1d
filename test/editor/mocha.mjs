import { fileURLToPath } from 'node:url';
import Mocha from 'mocha';

/** Runs a test file of this folder. Rejects if a test fails, or if there was none. */
export async function runSuite(name) {
  // Each wait has a limit of its own, and says what it waited for.
  const mocha = new Mocha({ timeout: 600_000, slow: 0, failZero: true, grep: process.env.EXACT_MESH_GREP });
  mocha.addFile(fileURLToPath(new URL(name, import.meta.url)));
  await mocha.loadFilesAsync();
  const failures = await new Promise((resolve) => mocha.run(resolve));
  if (failures > 0) throw new Error(`${failures} failed in ${name}`);
}
