/** What can be wrong between steps: their names, the results that they use, and the files that they write. */
import { isCellMesh, optionWithoutProduct, savedKind } from '../operations/options';
import { didYouMean } from '../operations/suggest';
import type { Problems } from './json-tree';
import type { ReadStep } from './read-step';
import { pathKey, stepLabel } from './steps';

function whyNoMesh({ operation, step, hasAllOptions }: ReadStep): string | undefined {
  if (!operation || !hasAllOptions) return undefined;
  const without = optionWithoutProduct(operation, step.options ?? {});
  if (without) return `its option "${without}" leaves only the report. Remove that option.`;
  const kind = savedKind(operation, step.options ?? {});
  if (['surface', 'set', 'contacts', 'filledCells'].includes(kind ?? '') || isCellMesh(kind)) return undefined;
  if (!kind || operation.saves === 'places') return `${operation.name} only reports. Use that step's input instead.`;
  const flag = operation.cellMeshOption ? undefined : operation.savesInstead?.flags[0];
  const remedy = flag ? `Give that step the option "${flag}": true.` : 'Give that step an "output", and use that file.';
  return `${operation.name} makes ${kind === 'grid' ? 'a grid' : kind}. ${remedy}`;
}

function referenceFault(steps: readonly ReadStep[], index: number, name: string): string | undefined {
  const maker = steps.findIndex(({ step }) => step.name === name);
  if (maker === index) return 'A step cannot use its own result. Name an earlier step.';
  if (maker > index) return `The step "${name}" comes later. Move it before this one.`;
  if (maker >= 0) {
    const why = whyNoMesh(steps[maker]);
    return why && `The result of "${name}" is no mesh: ${why}`;
  }
  const earlier = steps.slice(0, index).flatMap(({ step }) => step.name ?? []);
  return `There is no step "${name}". ${didYouMean(name, earlier, `For a file or folder of this name, write "./${name}".`)}`;
}

function checkNames(steps: readonly ReadStep[], problems: Problems): void {
  for (const [index, { step, spans }] of steps.entries()) {
    const first = steps.findIndex((other) => other.step.name === step.name);
    if (spans.name && first < index)
      problems.add(spans.name, `Step ${first + 1} is called "${step.name}" already. Choose another name.`);
    for (const [i, input] of step.inputs.entries()) {
      const fault = 'step' in input && referenceFault(steps, index, input.step);
      if (fault) problems.add(spans.inputs[i], fault);
    }
  }
}

/** A step may read what an earlier one wrote, but not the other way round: a second run would differ from the first. */
function checkFiles(steps: readonly ReadStep[], problems: Problems): void {
  const readers = new Map<string, string>();
  const writers = new Map<string, string>();
  for (const [index, { step, spans }] of steps.entries()) {
    const label = stepLabel(step, index);
    for (const input of step.inputs) if ('file' in input) readers.set(pathKey(input.file), label);
    for (const role of ['output', 'report'] as const) {
      const [file, span] = [step[role], spans[role]];
      if (file === undefined || !span) continue;
      // Names that differ only in case are one file on Windows and macOS.
      const folded = pathKey(file).toLowerCase();
      const [reader, writer] = [readers.get(pathKey(file)), writers.get(folded)];
      const victim = writer ?? (reader && `an input of ${reader}`);
      if (victim) problems.add(span, `Saving to "${file}" would replace ${victim}. Choose another name.`);
      else writers.set(folded, `the ${role} of ${label}`);
    }
  }
}

export function checkLinks(steps: readonly ReadStep[], problems: Problems): void {
  checkNames(steps, problems);
  checkFiles(steps, problems);
}
