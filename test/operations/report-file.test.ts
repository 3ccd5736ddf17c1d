import { expect, test } from 'vitest';
import { reportFile } from '../../src/operations/report-file';

const cell = { index: 7, cell: [1, 2, 0], alpha: 1 - 2 ** -53 };
const report = {
  operation: 'fractions',
  volume: 2,
  histogram: { edges: [0, 0.5, 1], counts: [3, 1200] },
  smallestCutCells: { solid: [], open: [cell] },
  warnings: [{ code: 'odd', message: 'Look out.' }],
  seconds: 0.25,
};
const rows = [
  { label: 'Cells', value: '2 × 3' },
  { label: 'Volume', value: '2', headline: true },
];
const textOf = (...parameters) => Buffer.concat(reportFile(...parameters)).toString();

test('JSON is the report', () => {
  expect(JSON.parse(textOf('a.JSON', { report, rows }))).toEqual(report);
});

test('Markdown has the summary, the warnings, the call, and a table for each list', () => {
  const call = {
    inputs: [{ name: 'left_wing.stl' }],
    options: { assumeClean: true, cells: [2, 3, 1], spacing: undefined },
  };
  const lines = textOf('a.md', { report, rows }, call).split('\n');
  expect(lines.filter((line) => line && !line.startsWith('| ---'))).toEqual([
    '# Exact Mesh: fractions',
    ...['## Summary', '| Figure | Value |', '| Volume | 2 |', '| Cells | 2 × 3 |', '| Time | 0.250 s |'],
    ...['## Warnings', '| Code | Message |', '| odd | Look out. |'],
    ...['## Inputs', '| Input | Name |', '| 1 | left_wing.stl |'],
    ...['## Options', '| Option | Value |', '| Assume clean | true |', '| Cells | 2,3,1 |'],
    ...['## Histogram', '| From | Below | Count |', '| 0 | 0.5 | 3 |', '| 0.5 | 1 | 1200 |'],
    ...['## Smallest cut cells: open', '| Index | Cell | Alpha |', '| 7 | 1, 2, 0 | 0.9999999999999999 |'],
  ]);
});

test.each([
  ['a|b\n# c', 'a\\|b\\\\u000a# c'],
  ['<img src=x>&amp;', '\\<img src=x\\>\\&amp;'],
  ['![a](https://example.org) www.example.org a@b.org', '!\\[a\\](https\\://example.org) www\\.example.org a\\@b.org'],
  ['__proto__ *a* `b` ~c~ $d$ \\', '\\_\\_proto\\_\\_ \\*a\\* \\`b\\` \\~c\\~ \\$d\\$ \\\\'],
])('%j stays text in Markdown', (name, escaped) => {
  const text = textOf('a.md', { report: { ...report, parts: [{ name }] }, rows: [{ label: name, value: name }] });
  expect(text).toContain(`\n| ${escaped} | ${escaped} |\n`);
  expect(text).toContain(`\n| ${escaped} |\n`);
});

test('a long list is cut, and says so', () => {
  const text = textOf('a.md', { report: { ...report, parts: Array(1003).fill({ name: 'bolt' }) }, rows });
  expect(text.match(/bolt/g)).toHaveLength(1000);
  expect(text).toContain('The JSON report has 3 more.');
});

test.each(['a.txt', 'a.md.gz', 'md'])('%s is no name for a report', (name) => {
  expect(() => reportFile(name, { report, rows })).toThrow('End the name with .md or .json');
});
