import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import Mocha from 'mocha';

/** Runs the suites of a subfolder, in the order of their names. Rejects if a test fails, or if there was none. */
export async function runSuites(name) {
  // Each wait has a limit of its own, and says what it waited for.
  const mocha = new Mocha({ timeout: 600_000, slow: 0, failZero: true, grep: process.env.EXACT_MESH_GREP });
  const folder = new URL(`${name}/`, import.meta.url);
  const suites = readdirSync(folder).filter((file) => file.endsWith('.suite.mjs'));
  for (const file of suites.sort()) mocha.addFile(fileURLToPath(new URL(file, folder)));
  await mocha.loadFilesAsync();
  const failures = await new Promise((resolve) => mocha.run(resolve));
  if (failures > 0) throw new Error(`${failures} failed in ${name}`);
}
