/** Writes media/screenshots from the samples, in the VS Code of the editor tests. Run it as `npm run screenshots`. */
import { cpSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { installExtension, startVsCode } from '../test/editor/server.mjs';
import { User } from '../test/editor/user.mjs';

const inRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const SHOTS = [
  { name: 'boolean', files: ['gear.stl', 'ball.obj'], command: 'Subtract', beside: 'build.mjs' },
  { name: 'section', files: ['gear.stl', 'ball.obj'], command: 'Subtract', prepare: cutAndMeasure },
  { name: 'kernel', files: ['star.off'], command: 'Kernel' },
  { name: 'fractions', files: ['ring.ply'], command: 'Volume Fractions', prepare: chooseCutCell },
  { name: 'level', files: ['ring.ply'], command: 'Fill Level', prepare: fillUp },
];

/** As shares of the picture's width and height. */
const SECTION_POINTS = [
  [0.3, 0.4],
  [0.6, 0.5],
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

async function fillUp(_, panel) {
  await panel.getByRole('slider').fill('70');
}

async function capture(user, name) {
  // Away from anything whose tooltip shows a path, and time for the picture to settle.
  await user.page.mouse.move(0, 500);
  await setTimeout(3000);
  await user.page.screenshot({ path: inRoot(`media/screenshots/${name}.png`) });
  await user.closeEverything();
}

async function shoot(user, { name, files, command, beside, prepare }) {
  if (beside) {
    await user.file(beside).dblclick();
    await user.page.locator('.view-line').first().waitFor();
  }
  await user.rightClick(files, command);
  const panel = await user.webview('result', files[0]);
  await panel.locator('.headline').waitFor();
  // The first run's time includes starting the threads, in competition with the page that is loading.
  await setTimeout(3000);
  await panel.getByRole('button', { name: 'Read the files again' }).last().click();
  await setTimeout(3000);
  await prepare?.(user, panel);
  await capture(user, name);
}

async function shootCells(user) {
  await user.file('pipe-bend.vtu').click();
  const viewer = await user.webview('viewer', 'pipe-bend.vtu');
  await user.select(viewer, 'Cut axis', 'Cut z');
  await capture(user, 'cells');
}

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'exact-mesh-')));
const [profile, folder] = [join(scratch, 'profile'), join(scratch, 'samples')];
cpSync(inRoot('media/samples'), folder, { recursive: true });
writeFileSync(join(folder, 'build.mjs'), CODE);
installExtension(profile, inRoot('exact-mesh.vsix'));
const vscode = await startVsCode(profile, SETTINGS);
try {
  await vscode.page.setViewportSize({ width: 1280, height: 760 });
  await vscode.open(folder);
  const user = new User(vscode.page);
  await user.waitForWorkbench();
  for (const shot of SHOTS) await shoot(user, shot);
  await shootCells(user);
} finally {
  await vscode.close();
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
