/** How options appear on the command line. The help and the reference page are both made from this. */
import { alternatives, outputChoices } from '../formats/names';
import type { OptionSpec } from '../operations/operation';
import {
  cellKind,
  type Declaration,
  describeValues,
  flagOf,
  hasFormatFor,
  isCellMesh,
  rowPartsOf,
} from '../operations/options';

export interface Flag {
  /** In commander's notation, such as `--cells <NX,NY,NZ>`. */
  syntax: string;
  help: string;
  /** Given several times, its values are joined by this. */
  joinedBy?: string;
}

const REPORT_FLAG = { syntax: '--report <FILE>', help: 'Also save the report, as Markdown (.md) or JSON (.json).' };

export const GENERAL_FLAGS: Flag[] = [
  { syntax: '--json', help: 'Print the report as one JSON object.' },
  REPORT_FLAG,
  { syntax: '--threads <N>', help: 'Use at most N threads. The result is the same for any number.' },
  { syntax: '--statistics', help: 'Also report the time of each stage, and how often exact arithmetic was needed.' },
];

/** The command for job files, which is no operation of a step. */
export const RUN = {
  usage: 'NAME.mesh.json [options]',
  summary: 'Runs the steps of a job file, and saves their outputs.',
  examples: ['run gear.mesh.json', 'run parts/gear.mesh.json --json --threads 4'],
  ownFlags: [
    { syntax: '--replace-case', help: 'Allow an output to replace the mesh and fields of an existing OpenFOAM case.' },
  ],
  generalFlags: GENERAL_FLAGS.filter((flag) => flag !== REPORT_FLAG),
};

export function flagFor(name: string, spec: OptionSpec): Flag {
  const flag = flagOf(name);
  if (spec.kind === 'flag') {
    if (!spec.default) return { syntax: flag, help: spec.help };
    return { syntax: flag.replace('--', '--no-'), help: `Turn off ${spec.label.toLowerCase()}.` };
  }
  const value = spec.kind === 'choice' ? 'NAME' : spec.kind === 'numbers' ? spec.parts.join(',') : spec.placeholder;
  const choices = spec.kind === 'choice' ? ` It is ${describeValues(spec)}.` : '';
  const preset = 'default' in spec && spec.default !== undefined ? ` Default: ${spec.default}.` : '';
  return {
    syntax: `${flag} <${value}>`,
    help: spec.help + choices + preset,
    ...('nameList' in spec && { joinedBy: ',' }),
    ...(rowPartsOf(spec) && { joinedBy: ';' }),
  };
}

export function ownFlags({ options, leadingOption, cellMeshOption }: Declaration): Flag[] {
  return Object.entries(options).flatMap(([name, spec]) => {
    if (name === cellMeshOption) return { syntax: `${flagOf(name)} <CELLMESH>`, help: spec.help };
    return name === leadingOption ? [] : flagFor(name, spec);
  });
}

const FIELD_HELP = ' CASE/0/NAME, such as case/0/alpha.water, is a field of that OpenFOAM case.';
const CASE_HELP = ' CASE/NAME.foam or CASE/constant/polyMesh makes CASE an OpenFOAM case.';

export function outputFlags({ saves, savesInstead, savesCells }: Declaration): Flag[] {
  if (!saves) return [];
  const instead = savesInstead
    ? `; with ${alternatives(savesInstead.flags.map(flagOf))}, ${outputChoices(savesInstead.kind)}`
    : '';
  const cells = savesCells ? `; for a cell mesh, ${outputChoices(cellKind(savesCells))}` : '';
  const hasCases = savesCells || isCellMesh(saves) || saves === 'grid';
  const ascii = { syntax: '--ascii', help: 'Write text where the format also has a binary form.' };
  return [
    {
      syntax: '-o, --output <FILE>',
      help: `Save the result. The ending picks the format: ${outputChoices(saves)}${instead}${cells}. Add .gz to compress.${hasCases ? CASE_HELP : ''}${saves === 'grid' ? FIELD_HELP : ''}`,
    },
    ...(hasCases || [saves, savesInstead?.kind].some((kind) => kind && hasFormatFor(kind, '.stl')) ? [ascii] : []),
    {
      syntax: '--overwrite-input',
      help: `Allow the output to replace one of the inputs${hasCases ? ', or the mesh and fields of an existing case' : ''}.`,
    },
  ];
}

/** What follows the operation's name. */
export function usageOf({ inputs, leadingOption, needsOutput }: Declaration): string {
  const leading = leadingOption?.toUpperCase();
  const words = [inputs.usage, '[options]'];
  if (leading && !inputs.usage.includes(leading)) words.unshift(leading);
  if (needsOutput && !inputs.usage.includes('-o')) words.splice(-1, 0, '-o OUTPUT');
  return words.join(' ');
}
