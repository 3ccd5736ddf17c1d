import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { until } from '../until.mjs';
import { box } from '../workspace.mjs';
import { answers, dialogs, panels, vscode } from './spy.mjs';
import {
  action,
  after,
  answerSave,
  contents,
  file,
  headline,
  panelOf,
  pick,
  rewrite,
  row,
  run,
  touch,
  view,
  withSetting,
  write,
} from './steps.mjs';

const cube = (side) => box([0, 0, 0], [side, side, side]);
const results = (panel) => panel.messages.filter(({ type }) => type === 'result');

/** Opens a viewer on the same file, and changes the file until that viewer has followed. */
async function changeInSight(name, text) {
  const witness = await view(name);
  await witness.outcome();
  await rewrite(witness, name, text);
}

describe('Following the files', () => {
  it('shows a file again when another program changes it', async () => {
    write('watched [1].obj', cube(4));
    const viewer = await view('watched [1].obj');
    await viewer.outcome();
    const again = await rewrite(viewer, 'watched [1].obj', cube(3));
    assert.deepEqual([row(again, 'Size'), again.live], ['3 × 3 × 3', true]);
  });

  it('computes a result again with the settings that it had', async () => {
    write('live.obj', cube(4));
    const panel = await run('subtract', 'live.obj', 'small.obj');
    await panel.outcome();
    await after(panel, { type: 'setOperation', name: 'intersect' });
    await after(panel, { type: 'place', operand: 1, placement: { move: [1, 0, 0] } });
    assert.equal(headline(await rewrite(panel, 'live.obj', cube(5))), '12');
  });

  it('keeps the last picture while a file is empty, cut short, without faces, damaged or gone', async () => {
    const whole = cube(4);
    write('slow.obj', whole);
    const viewer = await view('slow.obj');
    await viewer.outcome();
    const parts = [
      ['', /empty/],
      [whole.slice(0, -3), /within a line/],
      [whole.slice(0, whole.indexOf('f')), /before its faces/],
      [`${whole}f 1 2 99\n`, /slow\.obj, line 15/],
    ];
    for (const [text, reason] of parts) {
      const { type, notice } = await rewrite(viewer, 'slow.obj', text);
      assert.equal(type, 'stale');
      assert.match(notice.message, reason);
    }
    rmSync(file('slow.obj').fsPath);
    assert.match((await viewer.outcome()).notice.message, /no such file/);
    assert.equal(row(await rewrite(viewer, 'slow.obj', cube(2)), 'Size'), '2 × 2 × 2');

    const doubted = await rewrite(viewer, 'slow.obj', cube(1).trimEnd());
    assert.equal(row(await after(viewer, action(doubted, /Anyway/)), 'Size'), '1 × 1 × 1');
  });

  it('keeps the last picture while an STL file lacks its count or its last line', async () => {
    const gear = readFileSync(file('gear.stl').fsPath);
    const uncounted = Buffer.from(gear.subarray(0, 84 + 50 * 20)).fill(0, 80, 84);
    const facet = 'facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\n';
    for (const [name, whole, part, reason, triangles] of [
      ['streamed.stl', gear, uncounted, /count/, '20'],
      ['printed.stl', `solid\n${facet}${facet}endsolid\n`, `solid\n${facet}`, /endsolid/, '1'],
    ]) {
      write(name, whole);
      const viewer = await view(name);
      await viewer.outcome();
      const doubted = await rewrite(viewer, name, part);
      assert.equal(doubted.type, 'stale');
      assert.match(doubted.notice.message, reason);
      assert.equal(row(await after(viewer, action(doubted, /Anyway/)), 'Triangles'), triangles);
    }
  });

  it('does not let a slider or a save pass off an older result as the present one', async () => {
    write('tank.obj', cube(4));
    const panel = await run('level', 'tank.obj');
    await panel.outcome();
    await rewrite(panel, 'tank.obj', '');
    assert.equal((await after(panel, { type: 'slide', name: 'fraction', value: 0.25 })).type, 'stale');

    answerSave('OFF', 'older.off');
    await panel.request({ type: 'save' });
    assert.match(dialogs.at(-1)[1], /from before the last change/);
    assert.ok(!existsSync(file('older.off').fsPath));
    answers.showWarningMessage = () => 'Save';
    await after(panel, { type: 'save' });
    assert.equal(row(await (await run('inspect', 'older.off')).outcome(), 'Volume'), '32');
  });

  it('follows a file behind a link', async function () {
    if (process.platform === 'win32') this.skip();
    mkdirSync(file('library').fsPath);
    write('library/target.obj', cube(4));
    symlinkSync(file('library/target.obj').fsPath, file('link.obj').fsPath);
    const viewer = await view('link.obj');
    await viewer.outcome();
    assert.equal(row(await rewrite(viewer, 'library/target.obj', cube(2)), 'Size'), '2 × 2 × 2');
  });

  it('notices that a file’s folder has gone, and that another has taken its place', async () => {
    for (const name of ['build', 'next']) mkdirSync(file(name).fsPath);
    write('build/part.obj', cube(4));
    write('next/part.obj', cube(2));
    const panel = await run('inspect', 'build/part.obj');
    await panel.outcome();
    await rewrite(panel, 'build/part.obj', cube(3));
    rmSync(file('build').fsPath, { recursive: true });
    assert.match((await panel.outcome()).notice.message, /no such file/);
    renameSync(file('next').fsPath, file('build').fsPath);
    assert.equal(row(await panel.outcome(), 'Volume'), '8');
  });

  it('stays with a file that is renamed in the editor, or whose folder is', async () => {
    mkdirSync(file('draft').fsPath);
    write('draft/first.obj', cube(4));
    const panel = await run('inspect', 'draft/first.obj');
    await panel.outcome();
    for (const [from, to] of [
      ['draft/first.obj', 'draft/second.obj'],
      ['draft', 'final'],
    ]) {
      const edit = new vscode.WorkspaceEdit();
      edit.renameFile(file(from), file(to));
      await vscode.workspace.applyEdit(edit);
      assert.equal(row(await panel.outcome(), 'Volume'), '64');
    }
    assert.deepEqual([panel.panel.title, panel.setup.operands[0].path], ['Inspect: second.obj', 'final/second.obj']);
  });

  it('recovers when a file that could not be shown is mended', async () => {
    write('mended.obj', contents('damaged.obj'));
    const viewer = await view('mended.obj');
    assert.equal((await viewer.outcome()).type, 'stopped');
    assert.equal(row(await rewrite(viewer, 'mended.obj', cube(2)), 'Triangles'), '12');
  });

  it('drops the run on an older version of a file for one on the newer', async () => {
    write('versions.obj', cube(1));
    const panel = await run('union', 'versions.obj', 'large.obj');
    await panel.outcome();
    await touch(panel, 'versions.obj', contents('tangle.obj'));
    write('versions.obj', cube(5));
    assert.equal(headline(await panel.outcome()), '125');
  });

  it('follows the other files of a case', async () => {
    mkdirSync(file('followed').fsPath);
    const source = await run('fractions', 'large.obj');
    await source.outcome();
    await after(source, { type: 'setOption', name: 'cells', value: [2, 2, 2] });
    answerSave('OpenFOAM case', 'followed/case.foam');
    await after(source, { type: 'save' });
    const viewer = await view('followed/case.foam');
    await viewer.outcome();
    const { type, notice } = await rewrite(viewer, 'followed/constant/polyMesh/owner', 'damaged');
    assert.equal(type, 'stale');
    assert.match(notice.message, /owner/);
  });

  it('lets a hidden panel wait until it is seen', async () => {
    write('hidden.obj', cube(4));
    const hidden = await run('inspect', 'hidden.obj');
    await hidden.outcome();
    await (await run('inspect', 'small.obj')).outcome();
    await changeInSight('hidden.obj', cube(2));
    assert.equal(results(hidden).length, 1);
    hidden.panel.reveal();
    assert.equal(row(await hidden.outcome(), 'Volume'), '8');
  });

  it('stays as it is if the setting says so', () =>
    withSetting('exactMesh.followFiles', false, async () => {
      write('still.obj', cube(4));
      const panel = await run('inspect', 'still.obj');
      await panel.outcome();
      const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(file('.'), 'still.obj'));
      let isNoticed = false;
      watcher.onDidChange(() => {
        isNoticed = true;
      });
      await until('the change to be reported', async () => {
        write('still.obj', cube(2));
        await setTimeout(1500);
        return isNoticed;
      });
      watcher.dispose();
      assert.equal(results(panel).length, 1);
      assert.equal(row(await after(panel, { type: 'run' }), 'Volume'), '8');
    }));
});

describe('A change in the panel', () => {
  it('reuses the arrangement for another Boolean operation, but not for a moved operand', async () => {
    const panel = await run('subtract', 'large.obj', 'small.obj');
    await panel.outcome();
    for (const [request, volume, isReused] of [
      [{ type: 'setOperation', name: 'union' }, '83', true],
      [{ type: 'place', operand: 1, placement: { move: [1, 0, 0] } }, '87', false],
      [{ type: 'setOperation', name: 'intersect' }, '4', true],
    ]) {
      const seen = panel.messages.length;
      assert.equal(headline(await after(panel, request)), volume);
      assert.equal(panel.stagesSince(seen).includes('Reusing earlier work'), isReused);
    }
  });

  it('says that nothing was saved if the panel was closed during the dialog', async () => {
    const panel = await run('subtract', 'large.obj', 'small.obj');
    await panel.outcome();
    answers.showQuickPick = pick('OFF');
    answers.showSaveDialog = () => {
      panel.panel.dispose();
      return file('late.off');
    };
    await panel.request({ type: 'save' });
    assert.match(dialogs.at(-1)[1], /late\.off was not saved.*closed/);
  });
});

describe('A result as an operand', () => {
  it('names the earlier operation when that fails, mends it, and keeps its warning through a save', async () => {
    write('leaky.obj', cube(4));
    const first = await run('subtract', 'leaky.obj', 'small.obj');
    await first.outcome();
    answers.showQuickPick = pick('Fill Level');
    const next = await panelOf(() => first.request({ type: 'chain' }));
    await next.outcome();
    const failed = await rewrite(next, 'leaky.obj', contents('open.obj'));
    assert.match(failed.notice.message, /^In the earlier Subtract: leaky\.obj/);
    assert.equal(row(await after(next, action(failed, /Close Holes/)), 'Volume'), '28 of 56');
    answerSave('OFF', 'mended.off');
    const { report } = await after(next, { type: 'save' });
    assert.ok(report.warnings.some(({ message }) => message.startsWith('In Subtract result')));
  });

  it('feeds the next operation, and follows the first one’s files but not its later settings', async () => {
    write('stock.obj', cube(4));
    const first = await run('subtract', 'stock.obj', 'small.obj');
    await first.outcome();
    answers.showQuickPick = pick('Volume Fractions');
    const next = await panelOf(() => first.request({ type: 'chain' }));
    assert.equal(headline(await next.outcome()), '56');
    assert.equal(next.setup.operands[0].name, 'Subtract result');
    await after(first, { type: 'swap', operand: 0 });
    assert.equal(headline(await rewrite(next, 'stock.obj', cube(3))), '25');
  });

  it('is offered wherever an operand is asked for', async () => {
    await (await run('intersect', 'large.obj', 'small.obj')).outcome();
    answers.showQuickPick = pick('Intersect: large.obj, small.obj');
    assert.equal(headline(await (await run('subtract', 'small.obj')).outcome()), '19');
  });

  it('is possible for each result that offers it', async () => {
    answers.showQuickPick = pick('Inspect');
    for (const [operation, name, volume] of [
      ['kernel', 'large.obj', '64'],
      ['level', 'large.obj', '32'],
      ['repair', 'open.obj', '64'],
    ]) {
      const panel = await run(operation, name);
      const { request } = (await panel.outcome()).report.uses.find(({ label }) => label === 'Use In…');
      assert.equal(row(await (await panelOf(() => panel.request(request))).outcome(), 'Volume'), volume);
    }
    const { report } = await (await run('fractions', 'large.obj')).outcome();
    assert.ok(!report.uses.some(({ label }) => label === 'Use In…'));
  });

  it('shows several files in one scene', async () => {
    const { scene, report } = await (await run('view', 'large.obj', 'cloud.obj', 'block.vtk')).outcome();
    const layers = scene.layers.map(({ name, kind }) => `${name} ${kind}`);
    assert.deepEqual(layers, ['large.obj surface', 'cloud.obj points', 'block.vtk volume']);
    assert.equal(row({ report }, 'Files'), '3');
    assert.equal(panels[0].panel.title, 'large.obj and 2 more');
  });
});
