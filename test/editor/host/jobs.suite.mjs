import assert from 'node:assert/strict';
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { until } from '../until.mjs';
import { box } from '../workspace.mjs';
import { answers, dialogs, panels, vscode } from './spy.mjs';
import {
  after,
  answerSave,
  contents,
  file,
  folder,
  headline,
  panelOf,
  pick,
  rewrite,
  run,
  withSetting,
  write,
} from './steps.mjs';

const CLI = fileURLToPath(new URL('../../../dist/cli.js', import.meta.url));
const AS_NODE = { cwd: folder.fsPath, env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' }, encoding: 'utf8' };
const command = (...args) => JSON.parse(execFileSync(process.execPath, [CLI, ...args, '--json'], AS_NODE));
const { executeCommand } = vscode.commands;

function jobText(stock, output) {
  const steps = [
    { name: 'notched', operation: 'subtract', inputs: [stock, 'small.obj'] },
    { operation: 'union', inputs: ['notched', 'box:0,0,0,1,1,1@move=9,0,0'], output },
  ];
  return JSON.stringify({ version: 1, steps }, null, 2);
}

async function openJob(name, text) {
  write(name, text);
  return (await vscode.window.showTextDocument(file(name))).document;
}

async function replace(document, from, to) {
  const at = document.getText().indexOf(from);
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, new vscode.Range(document.positionAt(at), document.positionAt(at + from.length)), to);
  await vscode.workspace.applyEdit(edit);
}

async function lensesOf({ uri }) {
  const lenses = () => executeCommand('vscode.executeCodeLensProvider', uri);
  await until('the lenses', async () => (await lenses()).length > 0);
  return (await lenses()).map((lens) => () => executeCommand(lens.command.command, ...lens.command.arguments));
}

describe('Job files', () => {
  it('are previewed without a file being written, step by step, and again on saving', async () => {
    write('billet.obj', contents('large.obj'));
    const document = await openJob('previewed.mesh.json', jobText('billet.obj', 'out/previewed.obj'));
    const [, preview, firstStep] = await lensesOf(document);
    const panel = await panelOf(preview);
    assert.equal(headline(await panel.outcome()), '57');
    await replace(document, '1,1,1@', '2,2,2@');
    await document.save();
    assert.equal(headline(await panel.outcome()), '64');
    assert.equal(headline(await rewrite(panel, 'billet.obj', box([0, 0, 0], [3, 3, 3]))), '33');
    firstStep();
    assert.equal(headline(await panel.outcome()), '25');
    assert.equal(panel.panel.title, 'previewed.mesh.json: notched');

    await replace(document, '"subtract"', '"subtrac"');
    await document.save();
    const { type, notice } = await panel.outcome();
    assert.equal(type, 'stale');
    assert.match(notice.message, /previewed\.mesh\.json, line 6/);
    assert.ok(!existsSync(file('out').fsPath));
  });

  it('have one preview, which says when a change in it leaves the job, and can go back', async () => {
    const document = await openJob('left.mesh.json', jobText('large.obj'));
    const [, preview] = await lensesOf(document);
    await Promise.all([preview(), preview()]);
    assert.equal(panels.length, 1);
    const [panel] = panels;
    const left = () => panel.messages.findLast(({ type }) => type === 'detached')?.job;
    assert.equal(headline(await panel.outcome()), '57');
    assert.equal(headline(await after(panel, { type: 'setOperation', name: 'subtract' })), '56');
    assert.equal(left(), 'left.mesh.json');
    assert.equal(headline(await after(panel, { type: 'followJob' })), '57');
    assert.deepEqual([left(), panel.panel.title], [undefined, 'left.mesh.json: Union']);
  });

  it('run from their lens, and say what they saved or why not', async () => {
    const document = await openJob('ran.mesh.json', jobText('large.obj', 'made/ran.obj'));
    const [runJob] = await lensesOf(document);
    await runJob();
    assert.equal(command('inspect', 'made/ran.obj').volume, 57);
    assert.match(dialogs.at(-1)[1], /saved made\/ran\.obj/);
    await replace(document, 'large.obj', 'open.obj');
    await runJob();
    assert.match(dialogs.at(-1)[1], /ran\.mesh\.json, step 1 "notched": open\.obj.*"closeHoles": true/);
  });

  it('run on saving if the setting says so', () =>
    withSetting('exactMesh.runJobsOnSave', true, async () => {
      const document = await openJob('eager.mesh.json', jobText('large.obj', 'lazy.obj'));
      await lensesOf(document);
      await replace(document, 'lazy', 'eager');
      await document.save();
      await until('the output', () => existsSync(file('eager.obj').fsPath));
    }));

  it('get completion from the schema, and errors that it cannot see', async () => {
    const text =
      '{"version": 1, /* free */ "steps": [{"operation": "fractions", "inputs": ["missing"], "options": { }},]}';
    const document = await openJob('typed.mesh.json', text);
    const position = document.positionAt(text.indexOf('{ }') + 1);
    await until('the options of fractions', async () => {
      const { items } = await executeCommand('vscode.executeCompletionItemProvider', document.uri, position);
      return items.some(({ label }) => label === 'spacing');
    });
    const [problem, ...others] = vscode.languages.getDiagnostics(document.uri);
    assert.deepEqual(others, []);
    assert.equal(document.getText(problem.range), '"missing"');
    assert.match(problem.message, /no step "missing"/);
  });
});

describe('A result outside the editor', () => {
  async function chainedResult() {
    write("it's $a (b).obj", contents('large.obj'));
    const first = await run('subtract', "it's $a (b).obj", 'small.obj');
    await first.outcome();
    await after(first, { type: 'place', operand: 1, placement: { move: [1, 0, 0] } });
    answers.showQuickPick = pick('Fill Level');
    const panel = await panelOf(() => first.request({ type: 'chain' }));
    await panel.outcome();
    await after(panel, { type: 'setOption', name: 'fraction', value: 0.25 });
    return panel;
  }

  it('is a command line that makes the file that was saved', async function () {
    if (process.platform === 'win32') this.skip();
    const panel = await chainedResult();
    answerSave('OFF', 'filled.off');
    await after(panel, { type: 'save' });
    const saved = contents('filled.off');
    write('filled.off', '');
    await panel.request({ type: 'copyCommandLine' });
    const lines = dialogs.at(-1)[1].replace('Copied: ', '');
    execSync(lines.replace(/^exact-mesh/gm, `"${process.execPath}" "${CLI}"`), AS_NODE);
    assert.equal(contents('filled.off'), saved);
  });

  it('is a job file that the command runs from another folder', async () => {
    const panel = await chainedResult();
    mkdirSync(file('jobs').fsPath);
    answers.showSaveDialog = () => file('jobs/fill');
    await panel.request({ type: 'saveJob' });
    const { steps } = command('run', 'jobs/fill.mesh.json');
    assert.deepEqual(
      steps.map(({ volume }) => volume),
      [60, 15],
    );
    assert.equal(command('inspect', "it's $a (b)-level.obj").volume, 15);
  });
});
