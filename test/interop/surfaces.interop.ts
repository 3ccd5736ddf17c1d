import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { readMesh, writeSurface } from '../../src/formats';
import { scratchFolder } from '../support/scratch';
import { box, joined, sphere } from '../support/shapes';
import { isClosed, signedVolume } from '../support/solid-checks';
import { runPython } from './python.mjs';

const SCRIPT = fileURLToPath(new URL('surfaces.py', import.meta.url));

/** On a lattice of quarters, so that neither float32 nor six printed digits round it. */
const BALL = sphere([3, -2, 1], 20, 8);
const MESH = joined(box([30, 0, 0], [31.5, 2, 0.25]), {
  ...BALL,
  positions: BALL.positions.map((x) => Math.round(4 * x) / 4),
});
const TRIANGLES = MESH.triangles.length / 3;
const PARTS = [
  { name: 'lid', firstTriangle: 0, triangleCount: 2 },
  { name: 'Gehäuse links', firstTriangle: 12, triangleCount: TRIANGLES - 12 },
];
const SAME = { triangles: TRIANGLES, volume: expect.closeTo(signedVolume(MESH), 8) };

const FOR_BOTH = ['ours.stl', 'ours-text.stl', 'ours.obj', 'ours.ply', 'ours-text.ply'];
const READABLE = { vtk: [...FOR_BOTH, 'ours.glb', 'ours.gltf'], meshio: [...FOR_BOTH, 'ours.off'] };

test('VTK and meshio read our surfaces, and we read theirs', () => {
  const cwd = scratchFolder();
  for (const name of new Set(Object.values(READABLE).flat()))
    writeFileSync(
      join(cwd, name),
      Buffer.concat(writeSurface(name, MESH, { ascii: name.includes('text'), parts: PARTS })),
    );
  const findings = runPython([SCRIPT], { cwd, input: { ...READABLE, source: 'ours.ply' } });

  for (const [program, names] of Object.entries(READABLE))
    expect(findings[program]).toEqual(Object.fromEntries(names.map((name) => [name, SAME])));
  expect(findings.written).toHaveLength(13);
  for (const name of findings.written) {
    const { mesh, warnings } = readMesh(readFileSync(join(cwd, name)), name);
    const found = {
      triangles: mesh.triangles.length / 3,
      volume: signedVolume(mesh),
      closed: isClosed(mesh),
      warnings,
    };
    expect(found, name).toEqual({ ...SAME, closed: true, warnings: [] });
  }
});
