/** Writes docs/reference.md from the operations' declarations. `node scripts/reference.mjs` saves it. */
import { type Declaration, describeValues } from '../operations/options';
import { type Flag, flagFor, GENERAL_FLAGS, outputFlags, RUN, usageOf } from './flags';

const INTRODUCTION = `# Command reference

<!-- Made from the operations' declarations by "node scripts/reference.mjs". Edit those, not this page. -->

\`\`\`sh
exact-mesh OPERATION INPUT... [options]
\`\`\`

The report goes to standard output; warnings, errors and progress go to standard error. A JSON report always has
\`operation\`, \`warnings\` (each \`{code, message}\`) and \`seconds\`. A figure that a double cannot hold is null, with a warning.
Lists of numbers are joined by commas and may start with a minus sign.

Nothing is written without \`-o\` or \`--report\`. The output's format and folder are checked before the work starts, and the file is either
whole or untouched.

| Exit status | Meaning |
| --- | --- |
| 0 | Done, also when the result is empty |
| 1 | An input was refused, a file could not be read or written, or the job failed |
| 2 | Wrong usage |

## Placing an input

An input is a file, an OpenFOAM case, or a [shape](shapes.md) such as \`sphere:0,0,0,1\`.
Suffixes after a file's name are applied from left to right: \`part.stl@scale=0.001@rotate=0,0,1,90@move=1,0,0\`.

| Suffix | Effect |
| --- | --- |
| \`@scale=S\`, \`@scale=SX,SY,SZ\` | Scales about the origin. A negative factor mirrors, and the solid stays outward. |
| \`@rotate=X,Y,Z,DEGREES\` | Turns about an axis through the origin, by the right-hand rule. Multiples of 90° about a coordinate axis are exact. |
| \`@move=X,Y,Z\` | Moves. |

Each step rounds to doubles, and the operation is exact on the placed coordinates. A file whose own name holds \`@\` opens as
it is. In PowerShell, put quotes round an argument that holds commas.

## Options of every operation`;

const code = (text: string): string => `\`${text}\``;

function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [header, header.map(() => '---'), ...rows].map(line).join('\n');
}

const flagRow = ({ syntax, help }: Flag): string[] => [code(syntax), help];

function exampleBlock(examples: readonly string[]): string {
  return ['```sh', ...examples.map((example) => `exact-mesh ${example}`), '```'].join('\n');
}

function section(operation: Declaration): string[] {
  const own = Object.entries(operation.options).map(([name, spec]) => {
    const [flag, help] = flagRow(flagFor(name, spec));
    const inLibrary =
      spec.kind === 'flag' ? code(`${name}: ${!spec.default}`) : `${code(name)}: ${describeValues(spec)}`;
    return name === operation.leadingOption ? ['First argument', help, inLibrary] : [flag, help, inLibrary];
  });
  const rows = [...own, ...outputFlags(operation).map((flag) => [...flagRow(flag), ''])];
  return [
    `## ${operation.name}`,
    code(`exact-mesh ${operation.name} ${usageOf(operation)}`),
    operation.summary,
    ...(rows.length > 0 ? [table(['Option', 'Meaning', 'In the library'], rows)] : []),
    exampleBlock(operation.examples),
  ];
}

const RUN_SECTION = [
  '## run',
  code(`exact-mesh run ${RUN.usage}`),
  `${RUN.summary} See [Job files](jobs.md). In place of \`--report\`, each step has its own \`report\`.`,
  table(['Option', 'Meaning'], RUN.ownFlags.map(flagRow)),
  exampleBlock(RUN.examples),
];

export function referencePage(operations: readonly Declaration[]): string {
  const general = table(['Option', 'Meaning'], GENERAL_FLAGS.map(flagRow));
  return `${[INTRODUCTION, general, ...operations.flatMap(section), ...RUN_SECTION].join('\n\n')}\n`;
}
