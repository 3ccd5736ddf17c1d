import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectSoundOrRefused, mutations, read, refusalOf, triples, warningCodes, withLimits } from '../files';

// biome-ignore format: one point a triple
const POINTS = [[1.5, -2, 3.25], [1000.5, 0, -0.75], [7, 8.5, 9], [-4, 0.125, 6]];
const rows = (rowOf) => POINTS.map((point, i) => `${rowOf(point, i)}\n`).join('');
const joinedBy = (separator) => rows((point) => point.join(separator));
const commas = (text) => text.replaceAll('.', ',');
const [XYZ, CSV] = [joinedBy(' '), joinedBy(',')];
const pointsOf = (file) => triples(file.mesh.positions);

test.each([
  ['blanks', XYZ],
  ['aligned columns', rows((point) => point.map((x) => String(x).padStart(9)).join('\t'))],
  ['doubled tabs', XYZ.replace(' ', '\t\t').replaceAll(' ', '\t')],
  ['no-break spaces', joinedBy('\u00a0')],
  ['commas', CSV],
  ['commas and blanks', joinedBy(' , ')],
  ['bars', joinedBy('|')],
  ['a separator at the end', rows((point) => `${point.join(';')};`)],
  ['CR and blank lines', `\r${XYZ.replaceAll('\n', '\r\r')}`],
  ['empty rows of a spreadsheet', `,,\nx,y,z\n,,\n${CSV},,\n`],
  ['a byte-order mark', `\ufeffx,y,z\r\n${CSV}`],
  ['UTF-16', Buffer.from(`\ufeffX\tY\tZ\r\n${joinedBy('\t')}`, 'utf16le')],
  ['a title in a legacy code page', Buffer.from(`Größe 12 vom 3.4.2024;;\n${joinedBy(';')}`, 'latin1')],
  ['a title that begins like STL', `SolidWorks points\n${XYZ}`],
  ['a title that mentions axes', `Scan of the y and x faces of the part\n${XYZ}`],
  ['a title, a header and units', `Scan 7\n\nx,y,z\nmm,mm,mm\n${CSV}`],
  ['a header that is repeated', `x,y,z\n${CSV.replace('\n', '\nx,y,z\n')}`],
  ['comments', `# a 1 2 3\n% b\n${rows((point) => `${point.join(' ')} # 4\n// 1 2 3`)}`],
  ['quotes', rows((point) => point.map((x) => `"${x}"`).join())],
  ['decimal commas and semicolons', commas(joinedBy(';'))],
  ['decimal commas and tabs', commas(joinedBy('\t'))],
  ['decimal commas and blanks', commas(XYZ)],
  ['decimal commas in quotes', rows((point) => point.map((x) => commas(`"${x}"`)).join())],
  ['marks of thousands', commas(joinedBy(';')).replace('1000', '1.000')],
  ['English marks of thousands', joinedBy('\t').replace('1000', '1,000')],
  ['true minus signs', CSV.replaceAll('-', '−')],
  ['odd numbers', XYZ.replace('1.5', '+15.D-1').replace('0.125', '.125E+000').replace(' 0 ', ' -0 ')],
  ["Excel's sep= line", `sep=:\r\n${joinedBy(':')}`],
  ['the counts of PTS', `1\n${XYZ.replace('\n', '\n3\n')}`],
])('reads %s', (_, content) => {
  const file = read(content, 'a.txt');
  expect(pointsOf(file)).toEqual(POINTS);
  expect(file).toMatchObject({ format: 'xyz', warnings: [], dropped: [] });
});

test.each([
  'id,Z,nx,x,y',
  '"","z","normal_x","x","y"',
  'id,Z [mm],velocity x,X (mm),Y mm',
  'id,pos_z,px,pos_x,pos_y',
  'id,CoordinateZ,u,CoordinateX,CoordinateY',
  'p,Points:2,U:0,Points:0,Points:1',
  'Point,Elevation,Code,Easting,Northing',
  '//id,z,a,x,y',
  '# id z a x y',
])('takes the columns from the header %s', (header) => {
  const file = read(`${header}\n${rows(([x, y, z], i) => [i, z, 99, x, y].join())}`, 'a');
  expect(pointsOf(file)).toEqual(POINTS);
  expect(file).toMatchObject({ warnings: [], dropped: ['other columns'] });
});

test.each([
  ['normals', rows((point) => `${point.join(' ')} 0 0 1`), []],
  ['labels', `4\nwater\n${rows((point) => `H ${point.join(' ')}`)}`, []],
  ['notes with separators, quotes and line breaks', `note,x,y,z\n${rows((point) => `"a, ""b""\n1,2,3",${point}`)}`, []],
  ['notes that some rows lack', `x,y,z,note\n${rows((point, i) => `${point},${i ? '' : 7}`)}`, []],
  ['words at the end', rows((point, i) => `${point.join(' ')} ${'oak tree '.repeat(i + 1)}`), []],
  ['units between the names', `y [m] x [m] z [m] t [s]\n${rows(([x, y, z]) => [y, x, z, 0].join(' '))}`, []],
  ['ids without a header', rows((point, i) => `${2 * i + 1},${point}`), ['assumed-columns']],
  ['names with blanks', `Point ID X Y Z\n${rows((point) => `0 ${point.join(' ')}`)}`, ['assumed-columns']],
  ['other names for three columns', `a,b,c\n${CSV}`, ['assumed-columns']],
  [
    'labels with markup',
    `name,x,y,z\n${rows((point, i) => `${['<b>a</b>', '{7}', '\x1b[1m', '\0'][i]},${point}`)}`,
    [],
  ],
  ['a row of totals', `name,x,y,z\n${rows((point) => `a,${point}`)}Total,1005,6.625,17.5\n`, ['skipped-elements']],
  ['a footer', `${CSV}End of data\n`, ['skipped-elements']],
  ['a wrong count', `5\n${XYZ}`, ['wrong-count']],
])('reads %s', (_, content, codes) => {
  const file = read(content, 'a.xyz');
  expect([pointsOf(file), warningCodes(file)]).toEqual([POINTS, codes]);
});

test('a first column that stops counting up is x', () => {
  const grid = Array.from({ length: 600 }, (_, i) => [i % 300, 0.5, 2]);
  const file = read(grid.map((point) => `${point.join(' ')} 9\n`).join(''), 'a.xyz');
  expect([pointsOf(file), file.warnings]).toEqual([grid, []]);
});

test('two columns are planar points', () => {
  const planar = POINTS.map(([x, y]) => [x, y, 0]);
  expect(
    pointsOf(
      read(
        rows(([x, y]) => commas(`${x};${y}`)),
        'a.csv',
      ),
    ),
  ).toEqual(planar);
  const file = read(`x,y,pressure\n${CSV}`, 'a.csv');
  expect([pointsOf(file), warningCodes(file)]).toEqual([planar, ['assumed-columns']]);
});

test('says what it assumed of commas', () => {
  expect(warningCodes(read('1,5,2,25,0,75\n', 'a.csv'))).toEqual(['assumed-columns']);
  expect(warningCodes(read('1,500\t2\t3\n', 'a.csv'))).toEqual(['assumed-decimal-commas']);
});

test.each([
  ['x,y,z\n1,5,2,25,0,75\n', 'ambiguous-table', 2, 'decimal marks'],
  ['1,5,2,05,0,75\n', 'ambiguous-table', 1, 'decimal marks'],
  ['1,5,2,3\n1,5,2,5,3\n', 'ambiguous-table', 2, 'decimal marks'],
  ['1,5;2;3\n1.5;2;3\n', 'ambiguous-table', 2, 'decimal point'],
  ['a,b,c,d\n1,2,3,4\n', 'ambiguous-table', 1, 'No columns are called'],
  ['x,y,z,x\n1,2,3,4\n', 'ambiguous-table', 1, 'Several columns'],
  [`${XYZ}1 2`, 'ambiguous-table', 5, '2 fields'],
  [`1 2\n${XYZ}`, 'malformed-file', 1, 'Column 3'],
  [`${XYZ}3 0 1 2\n`, 'ambiguous-table', 5, '4 fields'],
  [`${CSV}1,,3\n`, 'malformed-file', 5, 'Column 2 is empty'],
  [`${CSV}#N/A,2,3\n`, 'malformed-file', 5, '#N/A'],
  [`1.5.2 0 0\n${XYZ}`, 'malformed-file', 1, '1.5.2'],
  [`x,y,z\n1,a,b\n${CSV}`, 'malformed-file', 2, '"a"'],
  [`nan nan nan\n${XYZ}`, 'non-finite-coordinate', 1, 'nan'],
  [`${XYZ}1 2 1e999\n`, 'non-finite-coordinate', 5, '1e999'],
  ['name\nAda\n', 'malformed-file', 1, 'No row'],
])('refuses %j', (content, code, line, words) => {
  expect(refusalOf(content, 'a.csv')).toMatchObject({
    code,
    place: `line ${line}`,
    reason: expect.stringContaining(words),
  });
});

test('under a foreign name, only a bare table is one', () => {
  for (const name of ['a.stl', 'a.obj', 'a.ply', 'a']) expect(read(XYZ, name).format).toBe('xyz');
  expect(refusalOf(`Nodes\n${XYZ}`, 'a.msh').file).toBe('a.msh');
});

test('refuses more points than the limit', () => {
  expect(withLimits({ points: 3 }, () => refusalOf(XYZ, 'a.xyz')).code).toBe('file-too-large');
});

test('any doubles read back in any dialect', () => {
  const double = fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0);
  const points = fc.array(fc.tuple(double, double, double), { minLength: 1 });
  const property = fc.property(points, fc.constantFrom(' ', '\t', ';', ','), fc.boolean(), (list, separator, comma) => {
    const text = list.map((point) => point.join(separator)).join('\r\n');
    expect(pointsOf(read(comma && separator !== ',' ? commas(text) : text, 'a.csv'))).toEqual(list);
  });
  fc.assert(property, { seed: 9, numRuns: 200 });
});

test('a mutated table gives sound points or a refusal', () => {
  const table = `sep=;\nScan\nid;x;y;z\n${rows((point) => commas(`"a";${point.join(';')}`))}`;
  const property = fc.property(mutations(table, [';', ',', '"', '\n', '#', ' ', '\t', 'x', '.', '−']), (bytes) => {
    expectSoundOrRefused(bytes, 'a.csv');
  });
  fc.assert(property, { seed: 10, numRuns: 1000 });
});
