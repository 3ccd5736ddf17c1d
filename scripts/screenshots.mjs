/** `npm run screenshots -- [--only PATTERN] [--all FOLDER]`: pictures of the samples, in the VS Code of the editor tests. */
import { cpSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { installExtension, startVsCode } from '../test/editor/server.mjs';
import { User } from '../test/editor/user.mjs';
import { assembly, box } from '../test/editor/workspace.mjs';

const inRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const PAIR = ['gear.stl', 'ball.obj'];

const NOTCHED = 'a - move(a,2,-2,2) | move(a & move(a,4,4,0),2,0,0)';

/** `themes` are those in which the docs or the walkthrough show it. A shot without a `command` is of a viewer. */
const SHOTS = [
  { name: 'boolean', themes: /dark|light/, files: PAIR, command: 'Subtract', beside: 'build.mjs' },
  { name: 'section', themes: /dark/, files: PAIR, command: 'Subtract', prepare: cutAndMeasure },
  { name: 'kernel', themes: /dark/, files: ['star.off'], command: 'Kernel' },
  { name: 'fractions', themes: /dark|light/, files: ['ring.ply'], command: 'Volume Fractions', prepare: chooseCutCell },
  { name: 'level', themes: /dark/, files: ['ring.ply'], command: 'Fill Level', prepare: fillUp },
  { name: 'diff', themes: /dark|light/, files: ['gear.stl', 'gear-revised.stl'], command: 'Compare Selected' },
  { name: 'job', themes: /dark|light/, beside: 'gear.mesh.json', open: previewSecondStep },
  { name: 'defects', themes: /dark|light/, files: ['broken-ball.obj'], prepare: goToHole },
  { name: 'cells', themes: /dark/, files: ['pipe-bend.vtu'], prepare: cutCells },
  { name: 'csg', files: PAIR, command: 'CSG Expression' },
  { name: 'curves', files: PAIR, command: 'Intersection Curves' },
  { name: 'paraboloid', files: ['ring.ply'], command: 'Clip by Paraboloid' },
  { name: 'repair', files: ['broken-ball.obj'], command: 'Repair' },
  { name: 'inspect', files: ['broken-ball.obj'], command: 'Inspect', beside: 'build.mjs' },
  { name: 'inspect-cells', files: ['pipe-bend.vtu'], command: 'Inspect' },
  { name: 'cell-kernels', themes: /dark/, files: ['pipe-bend.vtu'], command: 'Kernel', prepare: goToWorstCell },
  { name: 'fractions-on', themes: /dark/, files: ['pipe-bend.vtu', 'star.off'], command: 'Volume Fractions' },
  { name: 'remap', themes: /dark/, files: ['pipe-bend.vtu'], command: 'Remap Fields', prepare: cutCells },
  { name: 'trace', themes: /dark/, files: ['pipe-bend.vtu', 'ring.ply'], command: 'Trace Through Cells' },
  { name: 'cut', themes: /dark/, files: ['gear.stl'], command: 'Cut into Cells', prepare: cutByPlanes },
  { name: 'cut-grid', themes: /dark/, files: ['ring.ply'], command: 'Cut into Cells', prepare: explodeAndPick },
  { name: 'probe', themes: /dark/, files: ['gear.stl'], command: 'Probe', prepare: crossGear },
  { name: 'probe-depth', files: ['ring.ply'], command: 'Probe', prepare: castDepths },
  { name: 'probe-points', files: ['gear.stl', 'ball.obj'], command: 'Probe' },
  { name: 'probe-click', files: ['gear.stl'], prepare: clickMiddle },
  { name: 'set', themes: /dark/, files: ['block.obj'], command: 'Point Set Expression', prepare: typing(NOTCHED) },
  { name: 'contact', themes: /dark/, files: ['assembly.obj'], command: 'Contact' },
  { name: 'refusal', files: ['broken-ball.obj', 'gear.stl'], command: 'Union', beside: 'build.mjs' },
];

const THEMES = { dark: 'Default Dark Modern', light: 'Default Light Modern' };

/** As shares of the picture's width and height. */
const SECTION_POINTS = [
  [0.231, 0.338],
  [0.807, 0.679],
];

const CODE = `import * as em from 'exact-mesh';

const gear = await em.readMesh('gear.stl');
const ball = await em.readMesh('ball.obj');

const { mesh, report } =
  await em.subtract([gear, ball]);

console.log(report.volume);
await em.writeMesh('cut.obj', mesh);
`;

const SETTINGS = {
  'editor.minimap.enabled': false,
  'editor.wordWrap': 'on',
  'javascript.validate.enable': false,
  'workbench.statusBar.visible': false,
};

/** Clicks along the middle of the picture until it finds a cell that is about half full. */
async function chooseCutCell(user, panel) {
  const { x, y, width, height } = await panel.locator('canvas').boundingBox();
  for (let share = 0.15; share < 0.85; share += 0.01) {
    await user.page.mouse.click(x + share * width, y + 0.56 * height);
    await setTimeout(500);
    const [alpha] = await panel.locator('.cell-card dd').allTextContents();
    if (alpha > 0.3 && alpha < 0.8) return;
  }
  throw new Error('No half-full cell was found.');
}

async function cutAndMeasure(user, panel) {
  await panel.getByRole('checkbox', { name: 'ball.obj' }).click();
  await panel.getByRole('button', { name: 'Zoom to Result' }).last().click();
  for (const name of ['Section', 'Measure']) await panel.getByRole('button', { name, exact: true }).click();
  await setTimeout(1000);
  const { x, y, width, height } = await panel.locator('canvas').boundingBox();
  for (const [u, v] of SECTION_POINTS) await user.page.mouse.click(x + u * width, y + v * height);
  await panel.getByRole('heading', { name: /^Distance/ }).waitFor();
}

function typing(expression) {
  return async (_, panel) => {
    await panel.getByRole('textbox', { name: 'Expression' }).fill(expression);
    await panel.getByRole('textbox', { name: 'Expression' }).press('Enter');
    await setTimeout(2000);
  };
}

async function fillUp(_, panel) {
  await panel.getByRole('slider').fill('70');
}

function cutCells(user, viewer) {
  return user.select(viewer, 'Cut axis', 'Cut z');
}

async function explode(panel, percent) {
  await panel.getByRole('button', { name: 'Explode', exact: true }).click();
  await panel.getByRole('slider', { name: 'Spread' }).fill(percent);
  await panel.getByRole('checkbox').last().click();
  await setTimeout(2000);
}

async function cutByPlanes(_, panel) {
  for (let i = 0; i < 2; i++) await panel.getByRole('button', { name: 'Add Plane' }).last().click();
  for (const [part, text] of Object.entries({ A: '0.3', C: '0.5' })) {
    await panel.getByRole('textbox', { name: `${part} of plane 2` }).fill(text);
    await panel.getByRole('textbox', { name: `${part} of plane 2` }).press('Enter');
  }
  await setTimeout(2000);
  await explode(panel, '40');
}

async function explodeAndPick(user, panel) {
  await explode(panel, '35');
  const { x, y, width, height } = await panel.locator('canvas').boundingBox();
  await user.page.mouse.click(x + 0.62 * width, y + 0.76 * height);
  await panel.getByRole('heading', { name: /^Cell \d/ }).waitFor();
}

async function crossGear(_, panel) {
  for (const [label, texts] of Object.entries({ Point: ['-30', '-3', '1'], 'Segment end': ['30', '3', '3'] })) {
    const boxes = [...'XYZ'].map((part) => panel.getByRole('textbox', { name: `${label} ${part}` }));
    for (const [i, box] of boxes.entries()) await box.fill(texts[i]);
    await boxes[2].press('Enter');
  }
}

function castDepths(_, panel) {
  return panel.getByRole('checkbox', { name: 'Depth image' }).click();
}

async function clickMiddle(user, viewer) {
  const { x, y, width, height } = await viewer.locator('canvas').boundingBox();
  await user.page.mouse.click(x + 0.4 * width, y + 0.55 * height);
  await viewer.getByText('Click', { exact: true }).waitFor();
}

function goToWorstCell(_, panel) {
  return panel
    .getByRole('button', { name: /^Cell \(/ })
    .first()
    .click();
}

function goToHole(_, viewer) {
  return viewer.getByRole('button', { name: /^Hole/ }).first().click();
}

async function previewSecondStep(user) {
  await user.page.locator('.codelens-decoration a', { hasText: 'Preview Step' }).nth(1).click();
  return user.webview('result', 'keyed');
}

async function openFiles(user, { files, command }) {
  await (command ? user.rightClick(files, command) : user.file(files[0]).click());
  return user.webview(command ? 'result' : 'viewer', files[0]);
}

async function shoot(user, shot, path) {
  const { beside, open = openFiles, prepare } = shot;
  if (beside) {
    await user.file(beside).dblclick();
    await user.page.locator('.view-line').first().waitFor();
  }
  const panel = await open(user, shot);
  const ended = panel.locator('body:is([data-state="result"], [data-state="stopped"])');
  await ended.waitFor();
  // The first run competes with the page that is loading. The second shows the time that users see from then on.
  await setTimeout(2000);
  await panel.getByRole('button', { name: 'Read the files again' }).last().click();
  await setTimeout(1500);
  await ended.waitFor();
  await prepare?.(user, panel);
  // Away from anything whose tooltip shows a path, and time for the picture to settle.
  await user.page.mouse.move(0, 500);
  await setTimeout(2000);
  await user.page.screenshot({ path });
  await user.closeEverything();
}

async function shootInTheme(theme, scratch, { all, only }) {
  const profile = join(scratch, theme);
  installExtension(profile, inRoot('exact-mesh.vsix'));
  const vscode = await startVsCode(profile, { ...SETTINGS, 'workbench.colorTheme': THEMES[theme] });
  try {
    await vscode.page.setViewportSize({ width: 1280, height: 760 });
    await vscode.open(join(scratch, 'samples'));
    const user = new User(vscode.page);
    await user.waitForWorkbench();
    for (const shot of SHOTS.filter(({ name, themes }) => name.match(only) && (all || themes?.test(theme)))) {
      const name = `${shot.name}${theme === 'dark' ? '' : `-${theme}`}.png`;
      await shoot(user, shot, join(all ?? inRoot('media/screenshots'), name));
    }
  } finally {
    await vscode.close();
  }
}

const { values } = parseArgs({ options: { all: { type: 'string' }, only: { type: 'string', default: '' } } });
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'exact-mesh-')));
try {
  cpSync(inRoot('media/samples'), join(scratch, 'samples'), { recursive: true });
  writeFileSync(join(scratch, 'samples', 'build.mjs'), CODE);
  writeFileSync(join(scratch, 'samples', 'block.obj'), box([0, 0, 0], [4, 4, 4]));
  writeFileSync(join(scratch, 'samples', 'assembly.obj'), assembly());
  for (const theme of Object.keys(THEMES)) await shootInTheme(theme, scratch, values);
} finally {
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
