import { expect, test } from 'vitest';
import { malformed, Source } from '../../src/formats/source';
import { readXml, xmlText } from '../../src/formats/xml';
import { Arena } from '../../src/geometry/runtime/arena';

const arena = new Arena();

function eventsOf(content, more = {}) {
  const bytes = new Uint8Array(Buffer.from(content));
  const events = [];
  readXml(new Source('a.xml', bytes, arena), bytes, {
    open: (name, attributes) => events.push([name, { ...attributes }]),
    text: (chunk) => chunk.trim() && events.push(chunk),
    close: (name) => events.push(`/${name}`),
    ...more,
  });
  return events;
}

test('every encoding gives the same events', () => {
  const xml = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\r\n<a n="é &amp; ü"><b/>x<![CDATA[<]]></a>`;
  const forms = [
    `\n\n${xml('UTF-8')}`,
    `\ufeff${xml('UTF-8')}`,
    Buffer.from(`\ufeff${xml('UTF-16')}`, 'utf16le'),
    Buffer.from(xml('ISO-8859-1'), 'latin1'),
    Buffer.from(xml('UTF-8'), 'latin1'),
  ];
  for (const form of forms) expect(eventsOf(form)).toEqual([['a', { n: 'é & ü' }], ['b', {}], '/b', 'x', '<', '/a']);
  const cyrillic = Buffer.from('<?xml version="1.0" encoding="windows-1251"?><a n="\xe4\xe0"/>', 'latin1');
  expect(eventsOf(cyrillic)[0][1].n).toBe('да');
});

test('no character is split between chunks', () => {
  const events = eventsOf(`<a>${'<b n="日本語"/>'.repeat(20_000)}</a>`);
  expect(events.filter((event) => event[1]?.n === '日本語')).toHaveLength(20_000);
});

test('entities, deep nesting and a missing end are refused', () => {
  expect(() => eventsOf('<!DOCTYPE a [<!ENTITY e "text">]>\n<a>&e;</a>')).toThrow(/line 2: .*never expanded/);
  expect(() => eventsOf('<a>'.repeat(300))).toThrow(/257 levels/);
  expect(() => eventsOf('<a>\n<b>\n1 2')).toThrow(/line 3: The XML ends early/);
});

test('a refusal has the right line after chunks and skipped bytes', () => {
  const open = (name, _, place) => name === 'bad' && place.refuse(malformed('Bad.'));
  expect(() => eventsOf(`<a>\n${'<b/>\n'.repeat(50_000)}<bad/></a>`, { open })).toThrow('line 50002: Bad.');
  const skip = (at) => (at === 3 ? 8 : at);
  expect(() => eventsOf('<a>\0<\n\n&\n<bad/></a>', { open, skip })).toThrow('line 4: Bad.');
});

test('written text reads back as text', () => {
  const name = `<a b="c" d='e'>&amp;`;
  expect(eventsOf(`<a n="${xmlText(name)}">${xmlText(name)}</a>`)).toEqual([['a', { n: name }], name, '/a']);
});
