import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { writeCells, writeSurface } from '../../../src/formats';
import { CellBuilder } from '../../../src/geometry/cells/cell-builder';
import { cellVolumes } from '../../../src/geometry/cells/cell-volumes';
import { bytesOf, read, refusalOf, soup, TETRAHEDRON, triples, warningCodes } from '../files';
import { cellMeshes, cellsOf, damage, essence, field, MIXED, MIXED_VOLUMES, sample, unlessRefused } from './meshes';
import { ENCODINGS, mshFile, volumeBlock } from './msh-files';

const { points } = MIXED;
const volumes = MIXED.elements.map((nodes) => volumeBlock(nodes));
const PLAIN = essence(cellsOf(MIXED));
const INLET = { dimension: 2, type: 3, elements: [[0, 1, 3, 2]] };
const members = (groups) => groups.map(({ name, members }) => [name, Array.from(members)]);

describe.each([...ENCODINGS, { version: 4.1, order: 'LE', sizeBytes: 4 }, { version: 4, order: 'LE', sizeBytes: 4 }])(
  '%j',
  (encoding) => {
    const open = (model) => read(mshFile(encoding, { points, blocks: volumes, ...model }), 'a.msh');

    test('reads every shape, and only the highest dimension', () => {
      const others = [
        { dimension: 0, type: 15, elements: [[3]] },
        { dimension: 1, type: 1, elements: [[0, 1]] },
        INLET,
      ];
      const file = open({ blocks: [...others, ...volumes] });
      expect(file).toMatchObject({ format: 'msh', warnings: [], dropped: [] });
      expect(essence(file.cells)).toEqual(PLAIN);
      expect(Array.from(cellVolumes(file.cells))).toEqual(MIXED_VOLUMES.map((volume) => expect.closeTo(volume, 14)));
    });

    test.each([
      ['gaps', { tagOf: (i) => 3 * i + 5 }],
      ['shuffled tags', { tagOf: (i) => 1 + ((i * 7) % 17) }],
      ['huge gaps', { tagOf: (i) => 2e9 - 1e8 * i }],
      ['parametric nodes', { parametric: true }],
    ])('reads the same with %s', (_, model) => {
      expect(essence(open(model).cells)).toEqual(PLAIN);
    });

    test('keeps groups that overlap, cover a part or have no name, and counts each cell once', () => {
      const physicals = [[1, 2], [2], [0], [7]];
      const { cells, warnings } = open({
        names: [
          [3, 1, 'the solid'],
          [3, 2, 'é "x" #2'],
          [2, 1, 'inlet'],
        ],
        blocks: [{ ...INLET, physicals: [1] }, ...volumes.map((block, i) => ({ ...block, physicals: physicals[i] }))],
      });
      expect(warnings).toEqual([]);
      expect(essence(cells).cells).toEqual(PLAIN.cells);
      expect(members(cells.cellGroups)).toEqual([
        ['the solid', [0]],
        ['é "x" #2', [0, 1]],
        ['Physical Volume 7', [3]],
      ]);
      expect(essence(cells).faceGroups).toEqual(new Map([['inlet', ['0,0,0 0,0,1 0,1,0 0,1,1']]]));
    });

    test('reads high-order elements by their corners, with a warning', () => {
      const file = open({ blocks: [{ dimension: 3, type: 11, elements: [[0, 4, 1, 2, 5, 6, 7, 8, 9, 10]] }] });
      expect(warningCodes(file)).toEqual(['high-order-cells']);
      expect(file.cells.positions).toHaveLength(12);
      expect(cellVolumes(file.cells)[0]).toBeCloseTo(1 / 6, 15);
    });

    test('reads views by their tags, at the last time step', () => {
      const tagOf = (i) => 40 - 2 * i;
      const onNodes = (step, from, to) => ({
        kind: 'NodeData',
        name: 'T',
        step,
        rows: points.map((_, i) => [tagOf(i), step + i]).slice(from, to),
      });
      const file = open({
        tagOf,
        blocks: [INLET, ...volumes],
        views: [
          onNodes(0),
          onNodes(3, 0, 5),
          onNodes(3, 5),
          onNodes(1),
          {
            kind: 'ElementData',
            name: 'v',
            components: 3,
            rows: [
              [3, 4, 5, 6],
              [1, 9, 9, 9],
              [2, 1, 2, 3],
            ],
          },
          { kind: 'ElementData', name: 'flux', rows: [[1, 9]] },
          {
            kind: 'ElementNodeData',
            name: 'e',
            rows: MIXED.elements.map((nodes, i) => [i + 2, nodes.length, ...nodes.keys()]),
          },
        ],
      });
      const [v, e] = file.cells.cellFields;
      expect(Array.from(file.cells.pointFields[0].values)).toEqual(points.map((_, i) => 3 + i));
      expect(Array.from(v.values)).toEqual([1, 2, 3, 4, 5, 6, ...Array(24).fill(Number.NaN)]);
      expect(Array.from(e.values)).toEqual(MIXED.elements.map((nodes) => (nodes.length - 1) / 2));
      expect(warningCodes(file)).toEqual(['time-chosen', 'field-averaged', 'field-incomplete', 'field-skipped']);
      expect(file.warnings[0].message).toContain('"T" at time 1.5');
    });

    test('reads faces alone as a surface with parts, lines as lines, and points as points', () => {
      const triangle = { dimension: 2, type: 2, elements: [[0, 4, 1]] };
      const line = {
        dimension: 1,
        type: 1,
        elements: [
          [0, 1],
          [1, 3],
        ],
        physicals: [1, 2],
      };
      const views = [{ kind: 'NodeData', name: 'T', rows: [[1, 0]] }];
      const surface = open({
        names: [[2, 5, 'lid']],
        blocks: [line, triangle, { ...INLET, physicals: [5, 6] }],
        views,
      });
      expect(triples(surface.mesh.triangles)).toEqual([
        [0, 4, 1],
        [0, 1, 3],
        [0, 3, 2],
      ]);
      expect(surface).toMatchObject({
        parts: [{ name: 'lid', firstTriangle: 1, triangleCount: 2 }],
        dropped: ['fields'],
      });
      expect(Array.from(open({ blocks: [line] }).segments)).toEqual([0, 1, 1, 3]);
      expect(triples(open({ blocks: [] }).mesh.positions)).toEqual(points);
    });

    const whole = mshFile(encoding, {
      points,
      blocks: [{ ...INLET, physicals: [1] }, ...volumes],
      views: [{ kind: 'ElementData', name: 'v', rows: [[2, 1]] }],
    });

    test('a file that is cut off is refused, or has all its cells', () => {
      for (let length = 0; length < whole.length; length += 7) {
        const file = unlessRefused(() => read(whole.subarray(0, length), 'a.msh'));
        if (file) expect(essence(file.cells).cells).toEqual(PLAIN.cells);
      }
    });

    test('a damaged file is refused, or names only points that it has', () => {
      const property = fc.property(damage, (damaged) => {
        const cells = unlessRefused(() => read(damaged(whole), 'a.msh'))?.cells;
        return (
          !cells ||
          (cells.positions.every(Number.isFinite) && cells.faces.corners.every((p) => 3 * p < cells.positions.length))
        );
      });
      fc.assert(property, { seed: 4, numRuns: 200 });
    });
  },
);

describe('text', () => {
  const text = mshFile({ version: 4.1 }, { points, blocks: volumes }).toString();
  const old = mshFile({ version: 2.2 }, { points, blocks: volumes }).toString();

  test.each([
    ['CRLF', (t) => t.replaceAll('\n', '\r\n')],
    ['CR', (t) => t.replaceAll('\n', '\r')],
    ['a byte-order mark', (t) => `\ufeff${t}`],
    ['UTF-16', (t) => Buffer.from(`\ufeff${t}`, 'utf16le')],
    ['capitals', (t) => t.toUpperCase()],
    ['blank lines and tabs', (t) => `\n${t.replaceAll('\n', '\n \n').replaceAll(' ', '\t').trimEnd()}`],
    ['comments first', (t) => `$Comments\nhello\n$EndComments\n${t}`],
    ['the mesh twice', (t) => t + t],
    ['gzip', (t) => gzipSync(t)],
  ])('reads the same with %s, under any name', (_, form) => {
    for (const clean of [text, old]) expect(essence(read(form(clean), 'a.txt').cells)).toEqual(PLAIN);
  });

  test('reads version 1', () => {
    const file = read('$NOD\n3\n1 0 0 0\n2 1 0 0\n4 0 1 0\n$ENDNOD\n$ELM\n1\n1 2 9 1 3 4 1 2\n$ENDELM\n', 'a.msh');
    expect(Array.from(file.mesh.triangles)).toEqual([2, 0, 1]);
  });

  test('a face that another entity repeats counts once, but not the face of a solid that touches it', () => {
    const blocks = [INLET, INLET, { ...INLET, elements: [[0, 2, 3, 1]] }].map((block, i) => ({
      ...block,
      physicals: [i + 1],
    }));
    const { parts } = read(mshFile({ version: 2.2 }, { points, blocks }), 'a.msh');
    expect(parts.map(({ name }) => name)).toEqual(['Physical Surface 1', 'Physical Surface 3']);
  });

  test('a negative physical tag turns faces over', () => {
    const file = read(mshFile({ version: 4.1 }, { points, blocks: [{ ...INLET, physicals: [-1] }] }), 'a.msh');
    expect(Array.from(file.polygons.corners)).toEqual([0, 2, 3, 1]);
  });

  test('leaves out ghosts and the walls between partitions', () => {
    const box = '0 0 0 1 1 1';
    const partitions = `$PartitionedEntities\n2\n1\n3 1\n0 0 1 1\n1 3 9 2 1 2 ${box} 1 5 0\n2 3 9 1 1 ${box} 1 5 0\n$EndPartitionedEntities`;
    const partitioned = mshFile({ version: 4.1 }, { points, blocks: [INLET, volumes[0], volumes[1]] }).toString();
    const file = read(partitioned.replace(/\$Entities.*\$EndEntities/s, partitions), 'a.msh');
    expect(file.cells).toMatchObject({ cellCount: 1, faceGroups: [], cellGroups: [{ name: 'Physical Volume 5' }] });
    expect(warningCodes(file)).toEqual(['ghost-cells']);
  });

  test.each([
    [old.replace('\n17\n', '\n4000000000\n'), 'truncated-file', 'too short'],
    [old.replace('\n10\n', '\n9\n'), 'malformed-file', 'should end'],
    [old.replace('\n2 0 1 0', '\n99 0 1 0'), 'index-out-of-range', 'node 2'],
    [old.replace('\n2 0 1 0', '\n1 0 1 0'), 'malformed-file', 'the tag 1'],
    [old.replace('\n2 0 1 0', '\n2 0 nan 0'), 'non-finite-coordinate', 'nan'],
    [old.replace('2.5', '2,5'), 'decimal-comma', '2,5'],
    [old.replace('\n1 5 4', '\n1 35 4'), 'unsupported-element', 'type 35'],
    [old.replace('2.2', '3'), 'unsupported-version', 'Version 3'],
    ['(0 "GAMBIT to Fluent File")\n(2 3)\n(10 (0 1 8 0 3))\n', 'unknown-format', 'Fluent'],
    ['MESH dimension 3 ElemType Tetrahedra Nnode 4\nCoordinates\n', 'unknown-format', 'GiD'],
  ])('refusal %# names its cause', (content, code, words) => {
    expect(refusalOf(content, 'a.msh')).toMatchObject({ code, reason: expect.stringContaining(words) });
  });

  test('a view cannot ask for far more memory than the file has bytes', () => {
    const views = [{ kind: 'NodeData', name: 'wide', components: 2e9, rows: [] }];
    expect(warningCodes(read(mshFile({ version: 4.1 }, { points, blocks: volumes, views }), 'a.msh'))).toEqual([
      'field-skipped',
    ]);
  });
});

describe.each([false, true])('writing, ascii %s', (ascii) => {
  const again = (cells) => read(bytesOf(...writeCells('a.msh', cells, { ascii }).pieces), 'a.msh');
  const surfaceAgain = (mesh, options) => read(bytesOf(...writeSurface('a.msh', mesh, { ascii, ...options })), 'a.msh');

  test('cells, fields and groups read back', () => {
    const property = fc.property(cellMeshes, (cells) => {
      const file = again(cells);
      expect(essence(file.cells)).toEqual(essence(cells));
      expect(file.warnings).toEqual([]);
    });
    fc.assert(property, { seed: 5, numRuns: 40 });
  });

  test('cells that are known only by their faces are written as shapes', () => {
    expect(essence(again({ ...sample(), listing: undefined }).cells)).toEqual(essence(sample()));
  });

  test('surfaces, parts, quadrangles, lines and points read back', () => {
    const parts = [
      ['a b', 0, 1],
      ['__proto__', 2, 1],
      ['a b', 3, 1],
    ].map(([name, firstTriangle, triangleCount]) => ({ name, firstTriangle, triangleCount }));
    expect(surfaceAgain(TETRAHEDRON, { parts })).toMatchObject({ mesh: TETRAHEDRON, parts, warnings: [] });
    const twice = { ...TETRAHEDRON, triangles: Uint32Array.of(0, 1, 2, 0, 1, 2, 2, 1, 0) };
    expect(soup(surfaceAgain(twice, { parts: parts.slice(0, 2) }).mesh)).toEqual(soup(twice));
    const { mesh, polygons } = read(mshFile({ version: 2.2 }, { points, blocks: [INLET] }), 'a.msh');
    expect(surfaceAgain(mesh, { polygons }).polygons).toEqual(polygons);
    const [cloud, segments] = [{ ...mesh, triangles: new Uint32Array() }, Uint32Array.of(3, 1, 1, 2)];
    expect(surfaceAgain(cloud, { segments })).toMatchObject({ mesh: cloud, segments });
    expect(surfaceAgain(cloud, {}).mesh).toEqual(cloud);
  });

  test('names stay names', () => {
    const cells = cellsOf(MIXED, {
      cellFields: ['a"\n$EndElementData', "a' $EndElementData", 'x'.repeat(500)].map((name) => field(name, 1, 10)),
    });
    expect(again(cells).cells.cellFields.map(({ values }) => values)).toEqual(
      cells.cellFields.map(({ values }) => values),
    );
    expect(warningCodes(writeCells('a.msh', cells))).toEqual(['names-changed']);
  });
});

test('a polyhedron is refused, with the formats that hold it', () => {
  const builder = new CellBuilder(Float64Array.from(points.flat()));
  builder.addPolyhedron([
    7, 4, 0, 4, 5, 1, 3, 2, 6, 7, 3, 2, 7, 3, 4, 0, 4, 6, 2, 4, 4, 5, 7, 6, 4, 5, 1, 3, 7, 4, 1, 0, 2, 3,
  ]);
  expect(() => writeCells('a.msh', builder.finish().cells)).toThrow(/a\.msh, cell 0: .*1 other polyhedron.*\.vtu/);
});
