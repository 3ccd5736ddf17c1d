import assert from 'node:assert/strict';
import { until } from '../until.mjs';
import { vscode } from './spy.mjs';
import { contents, file, headline, panelOf, rewrite, run, view, withSetting, write } from './steps.mjs';

const problemsOf = (name) => vscode.languages.getDiagnostics(file(name));

describe('Defects', () => {
  it('are listed for a file that is opened, and in the Problems panel at their lines until it is closed', async () => {
    const viewer = await view('broken-ball.obj');
    const { groups } = await viewer.findings();
    const counts = Object.fromEntries(groups.map(({ kind, count }) => [kind, count]));
    assert.deepEqual(counts, { hole: 2, 'self-intersection': 1, 'reversed-faces': 1 });
    const problems = problemsOf('broken-ball.obj');
    assert.equal(problems.length, 4);
    const lines = contents('broken-ball.obj').split('\n');
    for (const { range } of problems) assert.match(lines[range.start.line], /^f /);

    const { path, query } = problems[1].code.target;
    await vscode.commands.executeCommand(path, ...JSON.parse(query));
    assert.deepEqual(viewer.messages.at(-1), { type: 'showDefect', group: 0, index: 1 });
    viewer.panel.dispose();
    await until('the problems to go', () => problemsOf('broken-ball.obj').length === 0);
  });

  it('lead to the repair of the right one of several files', async () => {
    const viewer = await run('view', 'small.obj', 'open.obj');
    const [hole] = (await viewer.findings()).groups;
    assert.deepEqual([hole.file, problemsOf('small.obj').length, problemsOf('open.obj').length], ['open.obj', 0, 1]);
    assert.equal(headline(await (await panelOf(() => viewer.request(hole.repair.request))).outcome()), '64');
  });

  it('go when the file is mended', async () => {
    write('patched.obj', contents('open.obj'));
    const viewer = await view('patched.obj');
    await viewer.outcome();
    assert.equal((await viewer.findings()).groups.length, 1);
    await rewrite(viewer, 'patched.obj', contents('large.obj'));
    assert.deepEqual(await viewer.findings(), { groups: [], notes: [] });
    assert.deepEqual(problemsOf('patched.obj'), []);
  });

  it('are left to Inspect if the setting says so', () =>
    withSetting('exactMesh.checkForDefects', false, async () => {
      const viewer = await view('open.obj');
      const { findings } = await until('a word on defects', () =>
        viewer.messages.find(({ type }) => type === 'defects'),
      );
      assert.equal(findings, undefined);
      assert.equal((await (await run('inspect', 'open.obj')).findings()).groups[0].kind, 'hole');
    }));
});
