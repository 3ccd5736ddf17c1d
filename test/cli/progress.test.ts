/** The progress bar, on a real pseudo-terminal from util-linux's `script`. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { progressLine } from '../../src/cli/progress-bar';
import { withCommandOnPath } from '../support/command';
import { scratchFolder } from '../support/scratch';

const hasScript = spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout?.includes('util-linux');
const BAR = /\[#*-*\] +\d+% {2}\w/;
const UNION = 'exact-mesh union box:0,0,0,2,2,2 box:1,1,1,3,3,3';

/** `onOutput` may type into the terminal. */
async function inTerminal(line, cwd = scratchFolder(), onOutput = (_output, _keyboard) => {}) {
  const env = { ...withCommandOnPath(), TERM: 'xterm', SHELL: '/bin/sh' };
  const child = spawn('script', ['-qec', line, '/dev/null'], { cwd, env });
  let output = '';
  child.stdout.on('data', (data) => {
    output += data;
    onOutput(output, child.stdin);
  });
  const [status] = await once(child, 'close');
  // What stays in sight: a line that is cleared keeps only what comes after.
  const screen = output.split('\r\n').map((row) => row.split('\r\x1b[K').at(-1));
  return { status, output, screen: screen.join('\n') };
}

test('the line fits the terminal', () => {
  const progress = { stage: 'Cutting', fraction: 0.5 };
  expect(progressLine(progress, 0.4, 80)).toBe('[##########----------]  50%  Cutting');
  expect(progressLine(progress, 12.7, 40)).toBe(' 50%  Cutting (12 s)');
  expect(progressLine(progress, 0, 10)).toBe(' 50%  Cut');
});

describe.runIf(hasScript)('on a terminal', () => {
  test('the bar is drawn, and gone before the report', async () => {
    const { status, output, screen } = await inTerminal(UNION);
    expect(status).toBe(0);
    expect(output).toMatch(BAR);
    expect(screen).toMatch(/^Volume +15\n[^%]*$/);
  });

  test('it is gone before each report, warning and error of a job', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'cut.off'), 'OFF\n8 6 0\n');
    const steps = ['box:0,0,0,1,1,1@scale=1e120', 'cut.off'].map((input) => ({
      operation: 'inspect',
      inputs: [input],
    }));
    writeFileSync(join(folder, 'j.mesh.json'), JSON.stringify({ version: 1, steps }));
    const { status, output, screen } = await inTerminal('exact-mesh run j.mesh.json', folder);
    expect(status).toBe(1);
    expect(output).toMatch(/ 50% {2}Step 2 of 2: Reading/);
    expect(screen).toMatch(/^warning: step 1 .*^Step 1: inspect$.*^error: j\.mesh\.json, step 2 /ms);
    expect(screen).not.toContain('%');
  });

  test('it never goes into a file', async () => {
    const folder = scratchFolder();
    expect((await inTerminal(`${UNION} --json > report`, folder)).output).toMatch(BAR);
    expect(JSON.parse(readFileSync(join(folder, 'report'), 'utf8')).volume).toBe(15);
    expect((await inTerminal(`${UNION} 2> errors`, folder)).output).not.toContain('\x1b');
    expect(readFileSync(join(folder, 'errors'), 'utf8')).toBe('');
    expect((await inTerminal(`TERM=dumb ${UNION}`)).output).not.toContain('\x1b');
  });

  test('Ctrl-C clears it and leaves no file or folder', async () => {
    const folder = scratchFolder();
    const inputs = ['sphere:0,0,0,1,2e-6', 'sphere:1,0,0,1,2e-6'];
    const steps = [{ operation: 'union', inputs, output: 'out/u.obj' }];
    writeFileSync(join(folder, 'j.mesh.json'), JSON.stringify({ version: 1, steps }));
    let typed = false;
    const { status, screen } = await inTerminal('exec exact-mesh run j.mesh.json', folder, (output, keyboard) => {
      if (!typed && BAR.test(output)) keyboard.write('\x03');
      typed ||= BAR.test(output);
    });
    expect({ status, screen }).toEqual({ status: 130, screen: '' });
    expect(readdirSync(folder)).toEqual(['j.mesh.json']);
  });
});
