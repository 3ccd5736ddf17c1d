import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, test, vi } from 'vitest';
import { writeSurface } from '../../../src/formats';
import { boundsOf } from '../../../src/geometry/mesh/surface-mesh';
import { box, insideOut, joined, meshOf } from '../../support/shapes';
import { isClosed, signedVolume } from '../../support/solid-checks';
import { bytesOf, expectSoundOrRefused, mutations, read, refusalOf, soup, warningCodes, withLimits } from '../files';
import { CUBE, group, meshXml, model, object, packaged, relationships, zip } from './3mf-files';

const open = (...content) => read(packaged(...content), 'a.3mf');
const refused = (...content) => refusalOf(packaged(...content), 'a.3mf');
const moved = (x) => `transform="1 0 0 0 1 0 0 0 1 ${x} 0 0"`;
const namesOf = ({ parts }) => parts.map(({ name, triangleCount }) => `${name}:${triangleCount}`);

describe('the package', () => {
  test.each([
    ['deflated parts', packaged()],
    ['stored parts and a comment', packaged(model(), {}, { stored: true, comment: 'made by' })],
    ['zip64', packaged(model(), {}, { wide: true })],
    [
      'a root elsewhere',
      zip({
        '3D/3dmodel.model': model('', []),
        'A b/Ü.xml': model(),
        '_rels/.rels': relationships('a%20b/%C3%BC.XML'),
      }),
    ],
    ['backslashes in its names', zip({ '_rels\\.rels': relationships('./3D/a.model'), '3D\\a.model': model() })],
    ['no relationships', zip({ '3D/3dmodel.model': model() })],
    ['a byte-order mark and CRLF', packaged(`\ufeff${model().replaceAll('\n', '\r\n')}`)],
    ['UTF-16', packaged(Buffer.from(`\ufeff${model()}`, 'utf16le'))],
    [
      'a prefix for the core',
      packaged(
        model()
          .replace(/<(\/?)(?=\w)/g, '<$1c:')
          .replace('xmlns=', 'xmlns:c='),
      ),
    ],
    ['odd numbers', packaged(model().replaceAll('x="1"', 'x=" +.1E+001 "').replaceAll('y="0"', 'y="-0"'))],
    [
      'foreign elements',
      packaged(model().replace('<vertices>', '<vertices><z:vertex xmlns:z="z"><vertex/></z:vertex>')),
    ],
    ['harmless required extensions', packaged(model(object(1), ['objectid="1"'], 'requiredextensions="p m t"'))],
  ])('reads %s, whatever the name', (_, bytes) => {
    expect(read(bytes, 'a.stl')).toMatchObject({ format: '3mf', mesh: CUBE, unit: 'millimetre', warnings: [] });
  });

  test.each([
    [{ checksum: 1 }, 'malformed-file'],
    [{ size: 10 }, 'malformed-file'],
    [{ size: 2 ** 30 }, 'malformed-file'],
    [{ size: 2 ** 40 }, 'file-too-large'],
    [{ flags: 1 }, 'unsupported-variant'],
    [{ method: 14 }, 'unsupported-variant'],
  ])('refuses entries that state %j', (stated, code) => {
    expect(refused(model(), {}, { wide: true, stated }).code).toBe(code);
  });

  test('limits the sum of what is unpacked', () => {
    expect(withLimits({ bytes: model().length + 1 }, () => refused()).code).toBe('file-too-large');
  });

  test('tells a package that is cut off from another archive', () => {
    expect(refusalOf(packaged().subarray(0, -30), 'a').code).toBe('truncated-file');
    expect(refusalOf(zip({ 'a.stl': 'solid' }), 'a.zip').code).toBe('not-a-mesh');
    expect(refusalOf(zip({ '_rels/.rels': relationships('/3D/x.model') }), 'a.3mf').reason).toContain('/3D/x.model');
  });
});

describe('the scene', () => {
  test('is the build list, with nested transforms applied once for each instance', () => {
    const turned = 'transform="0 2 0 -1 0 0 0 0 1 0 0 5"';
    const resources =
      group(3, [`objectid="2" ${turned}`]) +
      group(2, [`objectid="1" ${moved(3)}`], 'name="arm"') +
      object(1) +
      object(9);
    const file = open(model(resources, [`objectid="3" ${moved(100)}`, 'objectid="1"']));
    expect(boundsOf(file.mesh.positions.subarray(0, 24))).toEqual([99, 6, 5, 100, 8, 6]);
    expect(signedVolume(file.mesh)).toBe(3);
    expect(namesOf(file)).toEqual(['arm:12']);
  });

  test('resolves ids within each part, in any zip order and each in its own unit', () => {
    const inner = model(object(1, 'name="pin"') + group(2, [`objectid="1" ${moved(1)}`]), [], 'unit="centimeter"');
    const root = model(object(1) + group(2, [`objectid="2" p:path="/3D/Objects/a.model" ${moved(5)}`]), [
      'objectid="2"',
    ]);
    const files = Object.entries({ '3D/Objects/a.model': inner, '3D/3dmodel.model': root });
    for (const order of [files, files.toReversed()]) {
      const file = read(zip(Object.fromEntries(order)), 'a.3mf');
      expect(boundsOf(file.mesh.positions)).toEqual([15, 0, 0, 25, 10, 10]);
      expect(namesOf(file)).toEqual(['pin:12']);
    }
  });

  test.each([
    ['micron', 'micrometre'],
    ['inch', 'inch'],
    ['meter', 'metre'],
  ])('stays in the unit %s, translations too', (keyword, unit) => {
    const file = open(model(object(1), [`objectid="1" ${moved(2)}`], `unit="${keyword}"`));
    expect([file.unit, boundsOf(file.mesh.positions)]).toEqual([unit, [2, 0, 0, 3, 1, 1]]);
    expect(read(bytesOf(...writeSurface('a.3mf', file.mesh, { unit })), 'a').unit).toBe(unit);
  });

  test('a mirrored solid stays a solid, and two mirrorings cancel', () => {
    const mirror = 'transform="0 1 0 1 0 0 0 0 1 0 0 0"';
    const resources = object(1) + group(2, [`objectid="1" ${mirror}`]);
    const [once, twice] = ['', mirror].map((outer) => open(model(resources, [`objectid="2" ${outer}`])));
    expect([signedVolume(once.mesh), warningCodes(once)]).toEqual([1, ['mirrored-instances']]);
    expect(twice).toMatchObject({ mesh: CUBE, warnings: [] });
  });

  test('lists materials and colours as dropped', () => {
    const resources = `<basematerials id="5"><base/></basematerials><m:colorgroup id="6"/>${object(1)}`;
    expect(open(model(resources)).dropped).toEqual(['colours', 'materials']);
  });

  test('takes triangle sets as parts, also where they overlap', () => {
    const set = (name, refs) => `<t:triangleset name="${name}">${refs}</t:triangleset>`;
    const sets =
      set('a', '<t:ref index="1"/><t:ref index="2"/>') + set('b', '<t:refrange startindex="2" endindex="99"/>');
    const file = open(model(object(1, 'name="c"', meshXml(CUBE, `<t:trianglesets>${sets}</t:trianglesets>`))));
    expect(namesOf(file)).toEqual(['c:1', 'a:2', 'b:9']);
  });

  test('warns of an empty build list and of a lattice that is left out', () => {
    expect(warningCodes(open(model(object(1), [])))).toEqual(['no-geometry']);
    expect(open(model(object(1, '', meshXml(CUBE, '<b:beamlattice/>')))).warnings[0].message).toContain('beamlattice');
  });

  const tower = (levels, width) =>
    object(1) +
    Array.from({ length: levels }, (_, i) => group(i + 2, Array(width).fill(`objectid="${i + 1}"`))).join('');

  test.each([
    ['a missing object', model(object(2)), 'index-out-of-range', 'object 1'],
    ['a missing part', model('', ['objectid="1" p:path="/3D/b.model"']), 'missing-file', '/3D/b.model'],
    ['a cycle', model(group(1, ['objectid="2"']) + group(2, ['objectid="1"'])), 'malformed-file', 'cycle'],
    ['a repeated id', model(object(1) + object(1)), 'malformed-file', 'Two objects'],
    ['a required lattice', model(object(1), [], 'requiredextensions="p b"'), 'unsupported-variant', 'beamlattice'],
    ['a shape that is no mesh', model(object(1, '', '<b:booleanshape/>')), 'unsupported-variant', 'booleanshape'],
    ['an unknown unit', model(object(1), [], 'unit="ell"'), 'malformed-file', 'ell'],
    ['a short transform', model(object(1), ['objectid="1" transform="1 0 0"']), 'malformed-file', 'twelve'],
    ['a decimal comma', model().replace('x="1"', 'x="1,5"'), 'decimal-comma', '1,5'],
    ['an empty coordinate', model().replace('x="1"', 'x=""'), 'malformed-file', 'coordinate'],
    ['NaN', model().replace('x="1"', 'x="NaN"'), 'non-finite-coordinate', 'NaN'],
    [
      'an overflow',
      model(object(1), ['objectid="1" transform="1e308 0 0 0 1 0 0 0 1 1e308 0 0"']),
      'non-finite-coordinate',
      'beyond',
    ],
    ['a bad index', model().replace('v1="0"', 'v1="8"'), 'index-out-of-range', 'vertex 8'],
    [
      'an entity',
      model(object(1, 'name="&a;"')).replace('<model', '<!DOCTYPE m [<!ENTITY a "b">]><model'),
      'malformed-file',
      'entity',
    ],
    ['a tower that multiplies out', model(tower(60, 10), ['objectid="61"']), 'file-too-large', 'copies'],
    ['a tower that is too high', model(tower(5000, 1), ['objectid="5001"']), 'file-too-large', 'nesting'],
    ['that tower from below', model(tower(300, 1), ['objectid="150"', 'objectid="301"']), 'file-too-large', 'nesting'],
  ])('refuses %s', (_, root, code, words) => {
    expect(refused(root)).toMatchObject({
      code,
      reason: expect.stringContaining(words),
      place: expect.stringContaining('3D/3dmodel.model'),
    });
  });

  test('a mutated model gives a sound mesh or a refusal', () => {
    const original = model(object(1) + group(2, [`objectid="1" ${moved(3)}`]), ['objectid="2"']);
    const property = fc.property(
      mutations(original, ['2', '"', '-', 'e999', '<mesh>', '</object>', '/>', 'p:']),
      (root) => {
        expectSoundOrRefused(packaged(root, {}, { stored: true }), 'a.3mf');
      },
    );
    fc.assert(property, { seed: 7, numRuns: 400 });
  });
});

describe('what slicers mark', () => {
  const big = box([0, 0, 0], [2, 2, 2]);

  test('Bambu Studio: parts, also those that share a mesh', () => {
    const parts = [
      ['1', 'normal_part'],
      ['2', 'negative_part'],
      ['1', 'modifier_part'],
    ];
    const settings = parts.map(
      ([id, type]) => `<part id="${id}" subtype="${type}"><metadata key="name" value="${type}"/></part>`,
    );
    const file = open(
      model(
        group(
          3,
          parts.map(([id]) => `objectid="${id}" p:path="/3D/Objects/o.model"`),
        ),
        ['objectid="3"'],
      ),
      {
        '3D/Objects/o.model': model(object(1, '', meshXml(big)) + object(2, 'type="other"'), []),
        'Metadata/model_settings.config': `<config><object id="3"><metadata key="name" value="all"/>${settings.join('')}</object></config>`,
      },
    );
    expect([file.mesh, namesOf(file)]).toEqual([big, ['normal_part:12']]);
    expect(warningCodes(file)).toEqual(['skipped-elements', 'negative-volumes']);
  });

  test('damaged settings cost a warning, not the model', () => {
    const file = open(model(), { 'Metadata/model_settings.config': '<config><object id="1" name="a & b">' });
    expect([file.mesh, warningCodes(file)]).toEqual([CUBE, ['unreadable-settings']]);
  });

  test('PrusaSlicer: runs of triangles', () => {
    const volume = (first, type) =>
      `<volume firstid="${first}" lastid="${first + 11}"><metadata key="name" value="v${first}"/><metadata key="volume_type" value="${type}"/></volume>`;
    const file = open(model(object(1, '', meshXml(joined(CUBE, big)))), {
      'Metadata/Slic3r_PE_model.config': `<config><object id="1">${volume(0, 'SupportBlocker')}${volume(12, 'ModelPart')}</object></config>`,
    });
    expect([soup(file.mesh), file.mesh.positions.length, namesOf(file)]).toEqual([soup(big), 24, ['v12:12']]);
    expect(file.warnings[0].message).toContain('1 modifier');
  });

  test.each([
    object(2, 'type="support"'),
    object(2, '', `<metadatagroup><metadata name="cura:infill_mesh">True</metadata></metadatagroup>${meshXml()}`),
  ])('a helper object is left out, unless it is all there is (%#)', (helper) => {
    const file = open(model(object(1) + helper, ['objectid="1"', 'objectid="2"']));
    expect([file.mesh, warningCodes(file)]).toEqual([CUBE, ['skipped-elements']]);
    expect(open(model(helper, ['objectid="2"'])).mesh).toEqual(CUBE);
  });
});

describe('writing', () => {
  const written = (mesh, options = {}) => bytesOf(...writeSurface('a.3mf', mesh, options));
  const xmlOf = (mesh, options = {}) => strFromU8(unzipSync(written(mesh, options))['3D/3dmodel.model']);
  const objectsIn = (xml) => xml.match(/<object [^>]*>/g);
  const halves = (count) => ['a', 'b'].map((name, i) => ({ name, firstTriangle: i * count, triangleCount: count }));

  test('solids become the components of one build item', () => {
    const xml = xmlOf(joined(CUBE, box([1, 0, 0], [2, 1, 1])), { parts: halves(12) });
    expect(objectsIn(xml)).toEqual([
      '<object id="1" type="model" name="a">',
      '<object id="2" type="model" name="b">',
      '<object id="3" type="model">',
    ]);
    expect(xml).toContain('<build><item objectid="3"/></build>');
  });

  test.each([
    ['patches', CUBE, halves(6)],
    ['a solid and its cavity', joined(box([-1, -1, -1], [2, 2, 2]), insideOut(CUBE)), halves(12)],
  ])('%s stay in one closed object', (_, mesh, parts) => {
    expect(objectsIn(xmlOf(mesh, { parts }))).toEqual(['<object id="1" type="model">']);
    expect(read(written(mesh, { parts }), 'a')).toMatchObject({ mesh, parts });
  });

  test('an open mesh is a surface', () => {
    expect(xmlOf({ ...CUBE, triangles: CUBE.triangles.subarray(3) })).toContain('type="surface"');
  });

  test('loose triangles are joined, and collapsed ones left out', () => {
    const corners = [...soup(CUBE).slice(0, 2), soup(CUBE)[0], ...soup(CUBE)];
    const loose = meshOf(
      corners,
      Array.from({ length: 13 }, (_, t) => [3 * t, 3 * t + 1, 3 * t + 2]),
    );
    const { mesh, parts } = read(written(loose, { parts: halves(6) }), 'a');
    expect([mesh.positions.length, isClosed(mesh), signedVolume(mesh)]).toEqual([24, true, 1]);
    expect(namesOf({ parts })).toEqual(['a:5', 'b:6']);
    expect(xmlOf(loose)).toContain('type="model"');
  });

  test('the bytes do not depend on the time', () => {
    const before = written(CUBE);
    vi.setSystemTime(new Date(2040, 5, 6));
    expect(written(CUBE)).toEqual(before);
    vi.useRealTimers();
  });
});
