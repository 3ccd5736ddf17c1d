/** An operation with every kind of option and argument. It reports what it was given. */
export const probeOperation = {
  name: 'probe',
  title: 'Probe',
  summary: 'Reports its inputs.',
  examples: ['probe a.stl'],
  inputs: { min: 1, max: 3, usage: 'FILE...' },
  saves: 'surface',
  options: {
    assumeClean: { kind: 'flag', default: false, label: 'Clean', help: 'Skip checks.' },
    faces: { kind: 'flag', default: true, label: 'Faces', help: 'Do faces.' },
    method: { kind: 'choice', choices: ['exact', 'rough'], default: 'exact', label: 'Method', help: 'How.' },
    spacing: { kind: 'number', placeholder: 'H', above: 0, atMost: 10, label: 'Spacing', help: 'How far.' },
    cells: { kind: 'numbers', parts: ['NX', 'NY'], integer: true, atLeast: 1, label: 'Cells', help: 'How many.' },
    range: { kind: 'numbers', parts: ['LOW', 'HIGH'], label: 'Range', help: 'Where.' },
    formula: { kind: 'text', placeholder: 'TEXT', label: 'Formula', help: 'What.' },
  },
  run: (inputs, options, { precision }) => ({
    report: { precision },
    data: { inputs, options },
    product: { kind: 'surface', mesh: inputs[0].mesh },
    layers: () => [{ kind: 'surface', name: 'Result', role: 'result', mesh: inputs[0].mesh }],
  }),
  describe: ({ precision }) => [{ label: 'Precision', value: precision }],
};
