/** Only looks for defects, with bounded work, so that the editor can do it for every mesh that is opened. */
import { type DefectReport, defectsOf, describeDefects } from './defects';
import type { Operation } from './operation';

interface CheckReport {
  /** For each input; null if it is no surface of faces. */
  defects: (DefectReport | null)[];
  /** False if a search stopped early. No defects then does not mean that there are none. */
  complete: boolean;
}

export const check: Operation<object, CheckReport> = {
  name: 'check',
  title: 'Check',
  summary: 'Lists the defects of meshes.',
  examples: [],
  inputs: { min: 1, max: Number.POSITIVE_INFINITY, usage: 'FILE...' },
  options: {},
  run(inputs, _options, context) {
    const found = inputs.map((input, k) => {
      if (input.cells || input.mesh.triangles.length === 0) return undefined;
      const progress = (stage: string, done: number): void => context.progress(stage, (k + done) / inputs.length);
      return defectsOf(input, k, { ...context, progress });
    });
    const defects = found.map((ofInput) => ofInput?.report ?? null);
    return {
      report: {
        defects,
        complete: defects.every((kinds) => Object.values(kinds ?? {}).every((kind) => kind.complete)),
      },
      data: {},
      layers: () => [],
      defects: () => found.flatMap((ofInput) => ofInput?.groups ?? []),
    };
  },
  describe: ({ defects }) => defects.flatMap((report) => (report ? describeDefects(report) : [])),
};
