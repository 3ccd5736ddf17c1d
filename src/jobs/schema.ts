/** The JSON schema of job files, made from the operations' declarations. The build saves it in dist. */
import { outputChoices } from '../formats/names';
import type { OptionSpec } from '../operations/operation';
import { cellKind, type Declaration, describeValues, isCellMesh, rowPartsOf } from '../operations/options';
import { PLACEMENT_FORMS } from '../operations/placement';
import { SHAPE_FORMS } from '../operations/shapes';
import { JOB_VERSION } from './steps';

type Schema = Record<string, unknown>;

/** Editors and validators differ on \p{L}, so every character beyond ASCII passes here. */
const NAME_PATTERN = '^([A-Za-z_]|[^\\x00-\\x7f])([\\w-]|[^\\x00-\\x7f])*$';

const text = (description: string, more?: Schema): Schema => ({ type: 'string', minLength: 1, description, ...more });

function numberSchema({ integer, above, atLeast, atMost }: OptionSpec & { kind: 'number' | 'numbers' }): Schema {
  return { type: integer ? 'integer' : 'number', exclusiveMinimum: above, minimum: atLeast, maximum: atMost };
}

function rowSchema(parts: readonly string[], items: Schema): Schema {
  // A leading ^ makes the editor leave out the quotes.
  const body = parts.map((part, i) => `^\${${i + 1}:${part}}`);
  const defaultSnippets = [{ label: `[${parts.join(', ')}]`, body }];
  return { type: 'array', items, minItems: parts.length, maxItems: parts.length, defaultSnippets };
}

/** A schema has no "multiple of" for a length, so only the reader finds a flat list that breaks off after more rows. */
const COUNTED_ROWS = 8;

function rowListSchema(parts: readonly string[]): Schema {
  const number = { type: 'number' };
  const brokenOff = Array.from({ length: COUNTED_ROWS }, (_, rows) => ({
    minItems: parts.length * rows + 1,
    maxItems: parts.length * (rows + 1) - 1,
  }));
  const flat = { type: 'array', items: number, not: { anyOf: brokenOff } };
  const text = { type: 'string', pattern: '^[-+.,;\\deE\\s]+$' };
  return { anyOf: [{ type: 'array', items: rowSchema(parts, number) }, flat, text] };
}

function valueSchema(spec: OptionSpec): Schema {
  const rowParts = rowPartsOf(spec);
  if (rowParts) return rowListSchema(rowParts);
  switch (spec.kind) {
    case 'flag':
      return { type: 'boolean', defaultSnippets: [{ body: !spec.default }] };
    case 'choice':
      return { enum: spec.choices };
    case 'text':
      if ('nameList' in spec) return { type: ['array', 'string'], items: { type: 'string' }, minItems: 1 };
      return 'numberList' in spec
        ? { type: ['array', 'string'], pattern: '^[-+.,\\deE\\s]+$', items: { type: 'number' } }
        : { type: 'string' };
    case 'number':
      return numberSchema(spec);
    case 'numbers':
      return rowSchema(spec.parts, numberSchema(spec));
  }
}

function optionsSchema({ options }: Declaration): Schema {
  const specs = Object.entries(options);
  const inJobWords = (help: string): string =>
    help.replace(/--([a-z-]+)/g, (_, flag) => `"${flag.replace(/-(.)/g, (_: string, x: string) => x.toUpperCase())}"`);
  const properties = specs.map(([name, spec]) => {
    const values = spec.kind === 'flag' ? '' : ` It is ${describeValues(spec)}.`;
    const preset = 'default' in spec ? spec.default : undefined;
    return [
      name,
      { title: spec.label, description: inJobWords(spec.help) + values, default: preset, ...valueSchema(spec) },
    ];
  });
  const rivals = specs.flatMap(([name, { insteadOf }]) =>
    insteadOf
      ? { not: { required: [name, insteadOf] }, errorMessage: `"${name}" cannot be given with "${insteadOf}".` }
      : [],
  );
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    additionalProperties: false,
    allOf: rivals.length > 0 ? rivals : undefined,
  };
}

function outputSchema({ name, saves, savesInstead, savesCells }: Declaration): Schema {
  if (!saves) return { not: {}, doNotSuggest: true, errorMessage: `${name} has no result to save.` };
  const instead = savesInstead
    ? `; with "${savesInstead.flags.join('" or "')}", ${outputChoices(savesInstead.kind)}`
    : '';
  const cells = savesCells ? `; for a cell mesh, ${outputChoices(cellKind(savesCells))}` : '';
  return text(`Where to save the result, relative to this file: ${outputChoices(saves)}${instead}${cells}.`);
}

function operationRule(operation: Declaration): Schema {
  const { min, max } = operation.inputs;
  const inputs = { type: 'array', minItems: min, maxItems: Number.isFinite(max) ? max : undefined };
  return {
    if: { properties: { operation: { const: operation.name } }, required: ['operation'] },
    // biome-ignore lint/suspicious/noThenProperty: it is JSON Schema's word
    then: { properties: { inputs, options: optionsSchema(operation), output: outputSchema(operation) } },
  };
}

const SNIPPET_FORMATS: Record<string, string> = { grid: 'vti', places: 'csv', set: 'nefset' };

function stepSnippet({ name, summary, inputs, leadingOption, saves }: Declaration): Schema {
  const givesCells = isCellMesh(saves);
  const isOnCells = saves === 'mappedCells' || (givesCells && inputs.min > 1);
  const count = leadingOption || isOnCells ? Math.max(inputs.min, 2) : inputs.min;
  const ending = (i: number): string => (saves === 'mappedCells' || (isOnCells && i === 0) ? 'vtu' : 'stl');
  const files = Array.from({ length: count }, (_, i) => `\${${i + 1}:${count > 1 ? 'ab'[i] : 'part'}.${ending(i)}}`);
  const options = leadingOption && { [leadingOption]: `\${${count + 1}:a - b}` };
  const format = SNIPPET_FORMATS[saves ?? ''] ?? (givesCells ? 'vtu' : 'obj');
  const output = saves && `\${${count + 2}:result.${format}}`;
  return { label: name, description: summary, body: { operation: name, inputs: files, options, output } };
}

function inputSchema(): Schema {
  const shapes = Object.values(SHAPE_FORMS);
  const forms = shapes.map(({ form }) => form).join(', ');
  return {
    description: `A file relative to this one, the name of an earlier step, or a shape (${forms}). It may be followed by ${PLACEMENT_FORMS}.`,
    type: ['string', 'object'],
    minLength: 1,
    defaultSnippets: shapes.map(({ form, example }) => ({
      label: form,
      body: example.replace(/(?<=:).*/, (numbers) => `\${1:${numbers}}`),
    })),
    properties: {
      file: text('A file or an OpenFOAM case, relative to this file. Every character is part of its name.'),
      shape: text(`One of ${forms}.`, { examples: shapes.map(({ example }) => example) }),
      step: text('The name of an earlier step whose result is a mesh.'),
      placement: { type: 'string', description: `Any of ${PLACEMENT_FORMS}, applied left to right.` },
      alias: text('What the expression calls this input. By default a, b, c and so on, in order.'),
    },
    additionalProperties: false,
    if: { type: 'object' },
    // biome-ignore lint/suspicious/noThenProperty: it is JSON Schema's word
    then: { oneOf: ['file', 'shape', 'step'].map((key) => ({ required: [key] })) },
  };
}

function stepSchema(operations: readonly Declaration[]): Schema {
  return {
    type: 'object',
    required: ['operation', 'inputs'],
    defaultSnippets: operations.map(stepSnippet),
    properties: {
      name: text('What later steps call the result of this one.', {
        pattern: NAME_PATTERN,
        patternErrorMessage: 'Use letters, digits, "-" and "_", and begin with a letter.',
      }),
      operation: {
        description: 'What the step does.',
        enum: operations.map(({ name }) => name),
        enumDescriptions: operations.map(({ summary }) => summary),
      },
      inputs: { type: 'array', description: 'Files, shapes and earlier steps, in order.', items: inputSchema() },
      options: { type: 'object', description: "The operation's options." },
      // Each operation that has a result offers and describes it.
      output: { doNotSuggest: true },
      ascii: { type: 'boolean', default: false, description: 'Write text where the format also has a binary form.' },
      report: text('Where to save the report, relative to this file: .md or .json.', {
        pattern: '\\.([mM][dD]|[jJ][sS][oO][nN])$',
        patternErrorMessage: 'End the name with .md or .json.',
      }),
    },
    additionalProperties: false,
    allOf: operations.map(operationRule),
  };
}

export function jobSchema(operations: readonly Declaration[]): Schema {
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Exact Mesh job',
    type: 'object',
    allowComments: true,
    allowTrailingCommas: true,
    required: ['version', 'steps'],
    defaultSnippets: [{ label: 'Exact Mesh job', body: { version: JOB_VERSION, steps: ['^$1'] } }],
    properties: {
      $schema: { type: 'string' },
      version: { const: JOB_VERSION, description: 'The version of the job file format.' },
      steps: { type: 'array', minItems: 1, description: 'They run in order.', items: stepSchema(operations) },
    },
    additionalProperties: false,
  };
}
