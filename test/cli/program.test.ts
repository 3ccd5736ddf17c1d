import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseInput } from '../../src/cli/paths';
import { programOf } from '../../src/cli/program';
import { probeOperation } from '../support/probe-operation';
import { scratchFolder } from '../support/scratch';

async function parse(line, changes = {}) {
  const calls = [];
  const program = programOf([{ ...probeOperation, ...changes }], '1.0.0', async (call) => calls.push(call));
  await program.parseAsync(['probe', ...line.split(' ')], { from: 'user' });
  return calls[0];
}

test('flags become options', async () => {
  const call = await parse(
    'a --assume-clean --no-faces --range -1,-2e-3 b --spacing=.5 --method rough -o c --threads 2',
  );
  expect(call).toMatchObject({ inputs: ['a', 'b'], output: 'c', threads: 2 });
  expect(call.options).toEqual({ assumeClean: true, faces: false, range: [-1, -0.002], spacing: 0.5, method: 'rough' });
});

test.each([
  ['a --cells 1,x', 'The option --cells must be 2 whole numbers (NX,NY), each at least 1, not "1,x".'],
  ['a --spacing 0,5', 'The option --spacing must be a number, above 0 and at most 10, not 0,5.'],
  ['a --spacing=', 'not ""'],
])('%s is explained', async (line, message) => {
  await expect(parse(line)).rejects.toThrow(message);
});

test('a leading option is the first argument', async () => {
  const call = await parse('a-b a=x b=y', { leadingOption: 'formula' });
  expect(call).toMatchObject({ options: { formula: 'a-b' }, inputs: ['a=x', 'b=y'] });
});

test('an operation may insist on an output', async () => {
  await expect(parse('a', { needsOutput: true })).rejects.toThrow('-o FILE');
});

test('an input has an alias only where the operation names them', () => {
  expect(parseInput('hole=a=b.stl@scale=2', true)).toEqual({ alias: 'hole', name: 'a=b.stl', placement: '@scale=2' });
  expect(parseInput('a@scale=2', true)).toEqual({ name: 'a', placement: '@scale=2' });
  expect(parseInput('a=b.stl', false)).toEqual({ name: 'a=b.stl', placement: '' });
});

test('a file whose name holds @ is found', () => {
  const name = join(scratchFolder(), 'a@scale=2.stl');
  writeFileSync(name, '');
  expect(parseInput(name, false)).toEqual({ name, placement: '' });
  expect(parseInput(`${name}@move=1,0,0@scale=3`, false)).toEqual({ name, placement: '@move=1,0,0@scale=3' });
  expect(parseInput('x@y=1/missing@2x.stl', false)).toEqual({ name: 'x@y=1/missing@2x.stl', placement: '' });
});
