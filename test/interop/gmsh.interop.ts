/** Gmsh and meshio write .msh files for us to read, and read ours. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { readMesh, writeCells, writeSurface } from '../../src/formats';
import { cellVolumes } from '../../src/geometry/cells/cell-volumes';
import { soup, TETRAHEDRON, warningCodes } from '../formats/files';
import { cellsOf, cubeRow, essence, MIXED, sample } from '../formats/solvers/meshes';
import { runPython } from './python.mjs';

const folder = mkdtempSync(join(tmpdir(), 'exact-mesh-gmsh-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const open = (name) => readMesh(readFileSync(join(folder, name)), name);
const sum = (values) => values.reduce((a, b) => a + b, 0);

/** Runs a script, which must give neither error nor warning, and returns the log. */
function gmsh(script) {
  writeFileSync(join(folder, 'script.geo'), `${script}\n`);
  const { status, stdout, stderr } = spawnSync('gmsh', ['script.geo', '-parse_and_exit'], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

const saving = (name, version, binary) =>
  `Mesh.MshFileVersion = ${version}; Mesh.Binary = ${Number(binary)}; Save "${name}";`;

const PARTS = [{ name: 'lid', firstTriangle: 1, triangleCount: 2 }];

beforeAll(() => {
  for (const ascii of [false, true]) {
    writeFileSync(join(folder, `cells-${ascii}.msh`), Buffer.concat(writeCells('a.msh', sample(), { ascii }).pieces));
    writeFileSync(
      join(folder, `surface-${ascii}.msh`),
      Buffer.concat(writeSurface('a.msh', TETRAHEDRON, { ascii, parts: PARTS })),
    );
  }
});

describe('we read what Gmsh writes', () => {
  // Gmsh writes version 4.0 only as text.
  const ENCODINGS = [
    [2.2, false],
    [2.2, true],
    [4, false],
    [4.1, false],
    [4.1, true],
  ];
  const STAGES = {
    plain: '',
    parametric: 'Mesh.SaveParametric = 1;',
    partitioned: 'General.Verbosity = 1; Mesh.SaveParametric = 0; Mesh.PartitionCreateGhostCells = 1; PartitionMesh 3;',
  };
  const ORDERS = [
    [2, 0],
    [2, 1],
    [3, 0],
  ];
  const files = Object.keys(STAGES).flatMap((stage) =>
    ENCODINGS.map((encoding) => `${stage}-${encoding.join('-')}.msh`),
  );
  const include = `Include "${resolve('test/interop/gmsh.geo')}";\n`;

  beforeAll(() => {
    const stages = Object.entries(STAGES).flatMap(([stage, change]) => [
      change,
      ...ENCODINGS.map((encoding) => saving(`${stage}-${encoding.join('-')}.msh`, ...encoding)),
    ]);
    gmsh([include, ...stages].join('\n'));
  });

  function expectCubes({ cells }) {
    const volumes = cellVolumes(cells);
    const groupVolumes = Object.fromEntries(
      cells.cellGroups.map(({ name, members }) => [name, sum(Array.from(members, (cell) => volumes[cell]))]),
    );
    expect(new Set(cells.listing.shapes).size).toBe(4);
    expect(sum(volumes)).toBeCloseTo(3, 12);
    expect(groupVolumes).toEqual({ 'all cells': expect.closeTo(3, 12), prisms: expect.closeTo(1, 12) });
    expect(cells.faceGroups.map(({ name, members }) => [name, members.length])).toEqual([['inlet', 4]]);
    expect(cells.owner).toHaveLength(open('plain-4.1-true.msh').cells.owner.length);
  }

  test.each(files)('%s', (name) => {
    const file = open(name);
    expectCubes(file);
    expect(file.warnings).toEqual([]);
  });

  test.each(ORDERS)('order %i, incomplete %i', (order, incomplete) => {
    gmsh(`${include} Mesh.SaveAll = 1; Mesh.SecondOrderIncomplete = ${incomplete}; SetOrder ${order};
      ${saving('curved.msh', 4.1, true)}`);
    const file = open('curved.msh');
    expectCubes(file);
    expect(warningCodes(file)).toEqual(['high-order-cells']);
  });
});

describe.each([false, true])('Gmsh reads what we write, ascii %s', (ascii) => {
  /** Gmsh sorts elements by entity and shape, so each cell is looked up by its faces. */
  function valuesByCell(cells, name) {
    const { components, values } = cells.cellFields.find((field) => field.name === name);
    return new Map(
      essence(cells).cells.map((faces, i) => [faces.join('|'), values.slice(components * i, components * (i + 1))]),
    );
  }

  test('cells, groups and fields', () => {
    gmsh(`Merge "cells-${ascii}.msh"; Mesh.Binary = 1; Save "again.msh";
      Mesh.MshFileVersion = 4.1; Save View[0] "height.msh"; Save View[1] "U.msh";
      Mesh.MshFileVersion = 2.2; Save View[3] "stress.msh";`);
    const given = sample();
    const { cells, warnings } = open('again.msh');
    expect(warnings).toEqual([]);
    expect(essence(cells).cells.sort()).toEqual(essence(given).cells.sort());
    expect(essence(cells).faceGroups).toEqual(essence(given).faceGroups);
    expect(cells.cellGroups.map(({ name, members }) => [name, members.length])).toEqual([['porous', 3]]);
    expect(open('height.msh').cells.pointFields).toEqual(given.pointFields);
    for (const name of ['U', 'stress'])
      expect(valuesByCell(open(`${name}.msh`).cells, name)).toEqual(valuesByCell(given, name));
  });

  test('with the same volume', () => {
    // Gmsh measures even its own pyramids a third too large, so they are left out.
    const elements = MIXED.elements.filter((corners) => corners.length !== 5);
    const cells = cellsOf({ elements, points: MIXED.points.map(([x, y, z]) => [x + y / 4, 3 * y, z]) });
    writeFileSync(join(folder, 'measured.msh'), Buffer.concat(writeCells('a.msh', cells, { ascii }).pieces));
    const log = gmsh('Merge "measured.msh"; Plugin(MeshVolume).Dimension = 3; Plugin(MeshVolume).Run;');
    expect(Number(/Mesh volume.*: (\S+)/.exec(log)[1])).toBe(6.5);
    expect(sum(cellVolumes(cells))).toBeCloseTo(6.5, 12);
  });

  test('a surface', () => {
    gmsh(`Merge "surface-${ascii}.msh"; ${saving('again.msh', 2.2, false)}`);
    const { mesh, parts } = open('again.msh');
    expect(soup(mesh).sort()).toEqual(soup(TETRAHEDRON).sort());
    expect(parts).toMatchObject([{ name: 'lid', triangleCount: 2 }]);
  });
});

describe('meshio', () => {
  // In version 4.1, meshio writes several shapes only if it is given entities.
  const elementsFor = (version) => (version === '4.1' ? cubeRow(['wedges', 'wedges', 'wedges']) : MIXED).elements;
  const written = ['2.2', '4.0', '4.1'].flatMap((version) =>
    [false, true].map((binary) => [`meshio-${version}-${binary}.msh`, version, binary, elementsFor(version)]),
  );
  let described: object[];

  beforeAll(() => {
    const read = ['cells-false.msh', 'cells-true.msh', 'surface-false.msh', 'surface-true.msh'];
    described = runPython([resolve('test/interop/gmsh-meshio.py')], {
      cwd: folder,
      input: { points: MIXED.points, write: written, read },
    });
  });

  test.each(written)('we read %s', (name, _version, _binary, elements) => {
    const { points } = MIXED;
    const expected = cellsOf(
      { points, elements },
      {
        pointFields: [{ name: 'x', components: 1, values: Float64Array.from(points, ([x]) => x) }],
        cellFields: [
          { name: 'corner', components: 3, values: Float64Array.from(elements.flatMap(([first]) => points[first])) },
        ],
      },
    );
    const { cells, warnings } = open(name);
    expect(essence(cells)).toEqual(essence(expected));
    expect(warnings).toEqual([]);
  });

  test.each([0, 1])('it reads our cells and surfaces, encoding %i', (encoding) => {
    const given = sample();
    const { points, elements, pointData, cellData, groups } = described[encoding];
    expect({ points, elements: elements.slice(0, given.cellCount) }).toEqual(MIXED);
    for (const { name, values } of given.pointFields) expect(pointData[name]).toEqual(Array.from(values));
    for (const { name, values } of given.cellFields)
      expect(cellData[name].slice(0, values.length)).toEqual(Array.from(values));
    expect(groups.porous).toEqual([1, 2, 9]);
    expect(groups.inlet.map((face) => elements[face].toSorted())).toEqual([[0, 1, 2, 3]]);
    expect(described[2 + encoding].elements.flat()).toEqual(Array.from(TETRAHEDRON.triangles));
    expect(described[2 + encoding].groups).toEqual({ lid: [1, 2] });
  });
});
