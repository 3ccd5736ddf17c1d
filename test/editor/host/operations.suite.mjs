import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { until } from '../until.mjs';
import { answers, dialogs, panels, vscode, workers } from './spy.mjs';
import {
  action,
  after,
  answerSave,
  contents,
  endlessRun,
  file,
  folder,
  headline,
  panelOf,
  pick,
  rewrite,
  row,
  run,
  view,
  withSetting,
} from './steps.mjs';

describe('In the extension host', () => {
  it('subtracts in the order of selection, swaps, switches the operation and places an operand', async () => {
    const panel = await run('subtract', 'large.obj', 'small.obj');
    const result = await panel.outcome();
    assert.equal(headline(result), '56');
    assert.deepEqual(result.scene.layers.map((layer) => layer.role).sort(), ['input', 'input', 'result']);
    assert.equal(headline(await after(panel, { type: 'swap', operand: 0 })), '19');
    assert.equal(panel.setup.operands[0].name, 'small.obj');
    assert.equal(headline(await after(panel, { type: 'setOperation', name: 'intersect' })), '8');
    const placement = { move: [1, 0, 0], scale: 0.5 };
    assert.equal(headline(await after(panel, { type: 'place', operand: 0, placement })), '2.25');
  });

  it('saves what was shown even if an input has changed since, and opens the saved file', async () => {
    writeFileSync(file('changing.obj').fsPath, contents('large.obj'));
    const panel = await run('subtract', 'changing.obj', 'small.obj');
    await panel.outcome();
    assert.equal((await rewrite(panel, 'changing.obj', 'no longer a mesh')).type, 'stale');
    answerSave('Text STL');
    answers.showWarningMessage = () => 'Save';
    const saved = await after(panel, { type: 'save' });
    assert.match(contents('changing-subtract.stl'), /^solid.*\n\s*facet normal/);
    assert.deepEqual(
      readdirSync(folder.fsPath).filter((name) => name.endsWith('.tmp')),
      [],
    );

    const viewer = await panelOf(() => panel.request(action(saved, /Open/)));
    assert.equal(row(await viewer.outcome(), 'Size'), '4 × 4 × 4');
    const inspection = await panelOf(() => viewer.request(viewer.setup.action.request));
    assert.equal(row(await inspection.outcome(), 'Volume'), '56');
  });

  it('replaces an input only when told to', async () => {
    writeFileSync(file('mine.obj').fsPath, contents('large.obj'));
    const panel = await run('subtract', 'mine.obj', 'small.obj');
    await panel.outcome();
    answerSave('Wavefront OBJ', 'mine.obj');
    await panel.request({ type: 'save' });
    assert.match(dialogs.at(-1)[1], /mine\.obj is an input/);
    assert.equal(contents('mine.obj'), contents('large.obj'));
    answers.showWarningMessage = () => 'Replace';
    await panel.request({ type: 'save' });
    assert.notEqual(contents('mine.obj'), contents('large.obj'));
  });

  it('says why a file could not be saved', async () => {
    const panel = await run('union', 'large.obj', 'small.obj');
    await panel.outcome();
    answerSave('PLY', 'missing/union.ply');
    const { type, notice } = await after(panel, { type: 'save' });
    assert.deepEqual([type, notice.tone], ['saved', 'error']);
    assert.match(notice.message, /union\.ply: Its folder does not exist/);
  });

  it('reads and saves through a file system provider', async () => {
    const stored = new Map([['/box.obj', readFileSync(file('large.obj').fsPath)]]);
    const read = ({ path }) => {
      if (!stored.has(path)) throw vscode.FileSystemError.FileNotFound(path);
      return stored.get(path);
    };
    const provider = vscode.workspace.registerFileSystemProvider('memory', {
      onDidChangeFile: new vscode.EventEmitter().event,
      watch: () => new vscode.Disposable(() => {}),
      stat: (uri) => ({ type: uri.path === '/' ? 2 : read(uri) && 1, ctime: 0, mtime: 0, size: 0 }),
      readDirectory: () => [],
      createDirectory() {},
      delete: ({ path }) => stored.delete(path),
      readFile: read,
      writeFile: ({ path }, bytes) => stored.set(path, bytes),
      rename: (from, to) => stored.set(to.path, read(from)).delete(from.path),
    });
    await until('the provider to be known', () => vscode.workspace.fs.isWritableFileSystem('memory'));
    answerSave('OFF');
    await vscode.commands.executeCommand('exactMesh.convert', vscode.Uri.parse('memory:/box.obj'));
    provider.dispose();
    assert.deepEqual([...stored.keys()], ['/box.obj', '/box.off']);
    assert.match(Buffer.from(stored.get('/box.off')).toString(), /^OFF/);
  });

  it('finds the kernel of the mesh in the active editor', async () => {
    await (await view('large.obj')).outcome();
    const panel = await panelOf(() => vscode.commands.executeCommand('exactMesh.kernel'));
    const result = await panel.outcome();
    assert.ok(result.report.rows.some(({ label, value }) => /volume/i.test(label) && value === '64'));
    assert.ok(result.scene.layers.some((layer) => layer.role === 'result' && layer.bounds));
  });

  it('computes fractions, changes the grid and saves a table', async () => {
    const panel = await run('fractions', 'large.obj');
    await panel.outcome();
    await after(panel, { type: 'setOption', name: 'cells', value: [2, 1, 1] });
    const { scene } = await after(panel, { type: 'setOption', name: 'bounds', value: [0, 0, 0, 6, 4, 8] });
    const cells = scene.layers.find((layer) => layer.kind === 'cells');
    assert.deepEqual([...cells.modelPlanes[0]], [0, 3, 6]);
    answerSave('CSV table');
    await after(panel, { type: 'save' });
    assert.match(contents('large-fractions.csv'), /^i,j,k,alpha,.*\n0,0,0,0\.5,.*\n1,0,0,0\.16666/);

    const refused = await after(panel, { type: 'setOption', name: 'cells', value: [0, 1, 1] });
    assert.match(refused.notice.message, /cells must be/);
    const spaced = await after(panel, { type: 'setOption', name: 'spacing', value: 2 });
    assert.equal(row(spaced, 'Cells'), '3 × 2 × 4');
  });

  it('saves fractions as an OpenFOAM case, and then as a field in that case', async () => {
    const panel = await run('fractions', 'large.obj');
    await panel.outcome();
    await after(panel, { type: 'retry', options: { cells: [2, 1, 1], bounds: [0, 0, 0, 16, 4, 4] } });
    mkdirSync(file('tunnel').fsPath);
    answerSave('OpenFOAM case', 'tunnel/tunnel.foam');
    await after(panel, { type: 'save' });
    answerSave('OpenFOAM field', 'tunnel/0/alpha.water');
    const { notice } = await after(panel, { type: 'save' });
    assert.equal(notice.title, 'Saved alpha.water', notice.message);
    assert.match(contents('tunnel/0/alpha.water'), /volScalarField/);
  });

  it('saves a report without its result, also where there is no other result', async () => {
    const panel = await run('fractions', 'small.obj');
    await panel.outcome();
    answerSave('Report as JSON');
    await after(panel, { type: 'save' });
    assert.equal(JSON.parse(contents('small-fractions.json')).volume, 27);

    const inspection = await run('inspect', 'small.obj');
    await inspection.outcome();
    answerSave('Report as Markdown');
    await after(inspection, inspection.setup.action.request);
    assert.match(contents('small-inspect.md'), /\| Volume \| 27 \|/);
  });

  it('offers an octree only the formats that hold one, and keeps its exact values from the page', async () => {
    const panel = await run('fractions', 'ball.obj');
    await panel.outcome();
    const { scene } = await after(panel, { type: 'retry', options: { cells: [2, 2, 2], refine: 2 } });
    assert.equal(scene.grid, undefined);
    await panel.request({ type: 'save' });
    const offered = dialogs.at(-1)[1].map(({ extension }) => extension);
    assert.deepEqual(offered, ['vtu', 'csv', 'npz', 'md', 'json']);
  });

  it('starts from a shape without a file, changes it and saves its fractions', async () => {
    answers.showQuickPick = (choices) => choices.find(({ shape }) => shape === 'box');
    answers.showInputBox = () => '0 0 0, 1 2 3';
    const panel = await panelOf(() => vscode.commands.executeCommand('exactMesh.fractions'));
    assert.equal(headline(await panel.outcome()), '6');
    const [, { validateInput }] = dialogs.find(([name]) => name === 'showInputBox');
    assert.match(validateInput('0,0,0,1,1,-1'), /z runs from 0 to -1/);
    answers.showInputBox = () => '0,0,0,2,2,2';
    assert.equal(headline(await after(panel, { type: 'editShape', operand: 0 })), '8');
    answerSave('VTK image data');
    await after(panel, { type: 'save' });
    assert.match(contents('box-fractions.vti'), /ImageData/);
  });

  it('follows a slider with the newest value, on the same threads and from the same bytes', () =>
    withSetting('exactMesh.followFiles', false, async () => {
      writeFileSync(file('tank.obj').fsPath, contents('large.obj'));
      const panel = await run('level', 'tank.obj');
      assert.equal(headline(await panel.outcome()), '2');
      writeFileSync(file('tank.obj').fsPath, 'no longer a mesh');
      const running = [...workers];
      const slide = (value) => panel.request({ type: 'slide', name: 'fraction', value });
      slide(0.125);
      await setImmediate();
      for (const value of [0.25, 0.375, 0.75]) slide(value);
      const results = [await panel.outcome(), await panel.outcome()];
      assert.deepEqual(results.map(headline), ['0.5', '3']);
      assert.deepEqual(results[1].scene.charts[0].mark, [3, 48]);
      assert.ok(running.every((worker) => workers.has(worker)));
    }));

  it('adds and removes operands', async () => {
    const panel = await run('fractions', 'large.obj');
    await panel.outcome();
    answers.showQuickPick = pick('small.obj');
    assert.equal(headline(await after(panel, { type: 'addOperand' })), '83');
    assert.equal(headline(await after(panel, { type: 'removeOperand', operand: 0 })), '27');
  });

  it('draws curves, saves them as lines and shows the saved lines', async () => {
    const panel = await run('curves', 'large.obj', 'small.obj');
    const result = await panel.outcome();
    assert.equal(headline(result), '12');
    const pieces = ({ scene }) => scene.layers.find((layer) => layer.kind === 'lines').segments.length / 2;
    assert.equal(pieces(result), 6);
    answerSave('Wavefront OBJ');
    const saved = await after(panel, { type: 'save' });
    const viewer = await panelOf(() => panel.request(action(saved, /Open/)));
    assert.equal(pieces(await viewer.outcome()), 6);
  });

  it('asks for the other operand when one file is selected', async () => {
    answers.showQuickPick = pick('small.obj');
    assert.equal(headline(await (await run('union', 'large.obj')).outcome()), '83');
    assert.match(dialogs[0][2].placeHolder, /large\.obj is the first operand/);

    delete answers.showQuickPick;
    await vscode.commands.executeCommand('exactMesh.union', file('large.obj'));
    assert.equal(panels.length, 1);
  });

  it('shows open meshes, point clouds and gzipped files with capital endings', async () => {
    assert.equal(row(await (await view('open.obj')).outcome(), 'Triangles'), '10');
    assert.equal((await (await view('cloud.obj')).outcome()).scene.layers[0].kind, 'points');
    assert.equal(row(await (await view('GEAR.STL.GZ')).outcome(), 'Triangles'), '1,152');
  });

  it('keeps the cells of a mesh from its page, in a thread that ends with the viewer', async () => {
    await (await view('large.obj')).outcome();
    const others = new Set(workers);
    const viewer = await view('block.vtk');
    const result = await viewer.outcome();
    assert.deepEqual([row(result, 'Cells'), row(result, 'Points')], ['27', '64']);
    assert.equal(result.scene.interiors, undefined);
    await until('a view', () => viewer.messages.some(({ type }) => type === 'view'));
    const holder = [...workers].find((worker) => !others.has(worker));
    assert.ok(holder);
    await vscode.commands.executeCommand('workbench.action.closeAllEditors');
    await until('the thread to end', () => !workers.has(holder));
  });

  it('converts a cell mesh to the formats that hold cells, and opens an OpenFOAM case that it saved', async () => {
    answerSave('OpenFOAM case', 'case/block.foam');
    mkdirSync(file('case').fsPath);
    const panel = await run('convert', 'block.vtk');
    await panel.outcome();
    const saved = await panel.outcome();
    const [, offered] = dialogs.find(([name]) => name === 'showQuickPick');
    assert.ok(offered.some(({ extension }) => extension === 'vtu'));
    const viewer = await panelOf(() => panel.request(action(saved, /Open/)));
    assert.equal(row(await viewer.outcome(), 'Cells'), '27');
  });

  it('offers a point cloud only the formats that hold points, and a solid only those that hold faces', async () => {
    const offeredFor = async (name) => {
      await vscode.commands.executeCommand('exactMesh.convert', file(name));
      const offered = dialogs.findLast(([dialog]) => dialog === 'showQuickPick')[1].map(({ extension }) => extension);
      return ['stl', 'ply', 'xyz', 'foam'].filter((extension) => offered.includes(extension));
    };
    assert.deepEqual(await offeredFor('points.csv'), ['ply', 'xyz']);
    assert.deepEqual(await offeredFor('large.obj'), ['stl', 'ply']);
    assert.deepEqual(await offeredFor('block.vtk'), ['stl', 'ply', 'foam']);
  });

  it('names the place of the damage in a file, and offers the text editor', async () => {
    const viewer = await view('damaged.obj');
    const stopped = await viewer.outcome();
    assert.match(stopped.notice.message, /damaged\.obj, line 4/);
    await viewer.request(action(stopped, /Text/));
    await until('the text editor', () => vscode.window.activeTextEditor?.document.uri.path.endsWith('damaged.obj'));

    answerSave('OFF');
    await vscode.commands.executeCommand('exactMesh.convert', file('damaged.obj'));
    assert.match(dialogs.find(([name]) => name === 'showErrorMessage')[1], /damaged\.obj, line 4/);
    assert.ok(!existsSync(file('damaged.off').fsPath));
  });

  it('refuses an open mesh, and closes its holes from the notification', async () => {
    let press;
    answers.showErrorMessage = (_, firstButton) =>
      new Promise((resolve) => {
        press = () => resolve(firstButton);
      });
    const panel = await run('subtract', 'open.obj', 'small.obj');
    assert.match((await panel.outcome()).notice.message, /open\.obj, near \(/);
    press();
    assert.equal(headline(await panel.outcome()), '56');
    assert.equal(panel.setup.options.closeHoles, true);
  });

  it('leads from the refusal of an open mesh, and from its inspection, to its repair', async () => {
    const refusal = await run('union', 'small.obj', 'open.obj');
    const request = action(await refusal.outcome(), /Repair/);
    const repair = await panelOf(() => refusal.request(request));
    const repaired = await repair.outcome();
    assert.equal(headline(repaired), '64');
    assert.ok(repaired.report.rows.some(({ value }) => value.startsWith('Filled 1 hole')));

    const followUp = async (name) => (await (await run('inspect', name)).outcome()).report.followUp?.request;
    assert.deepEqual(await followUp('open.obj'), { ...request, operand: 0 });
    assert.equal(await followUp('large.obj'), undefined);
  });

  it('opens a file while a job runs, and ends the job on Cancel', async () => {
    const panel = await endlessRun();
    const running = [...workers];
    assert.equal((await (await view('small.obj')).outcome()).type, 'result');
    assert.equal((await after(panel, { type: 'cancel' })).notice.title, 'Cancelled');
    await until('a thread to end', () => running.some((worker) => !workers.has(worker)));
  });

  it('drops a run for a newer one', async () => {
    const panel = await endlessRun();
    const { notice } = await after(panel, { type: 'place', operand: 0, placement: { scale: 0 } });
    assert.match(notice.message, /scale cannot be 0/);
  });

  it('reports a worker that dies, and the next command works', async () => {
    const panel = await endlessRun();
    await Promise.all([...workers].map((worker) => worker.terminate()));
    const { notice } = await panel.outcome();
    assert.equal(notice.tone, 'error');
    assert.match(notice.message, /stopped/);
    assert.equal(headline(await (await run('intersect', 'large.obj', 'small.obj')).outcome()), '8');
  });
});
