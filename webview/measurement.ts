/** The figures of a measurement. */
import { mapAxes, type Vec3 } from '../src/geometry/mesh/surface-mesh';
import { exactText } from '../src/operations/figures';
import type { CellValues } from '../src/operations/scene-grid-types';

export interface End {
  /** In the model's coordinates. */
  at: Vec3;
  /** Any other point is known only as well as it is drawn. */
  isVertex: boolean;
}

/** The share of the scene's size to which a point on a face is given. It hides the inset of a section's cap. */
const ROUGHNESS = 5e-5;

function roughText(x: number, unit: number): string {
  const step = Number(`1e${Math.ceil(Math.log10(ROUGHNESS * unit))}`);
  return exactText(Number((Math.round(x / step) * step).toPrecision(15)));
}

/** `unit` is the scene's. `label` is short, for the picture. */
export function measurementOf([from, to]: End[], unit: number): CellValues & { label: string } {
  const isExact = from.isVertex && to.isVertex;
  const texts = (values: number[], exact: boolean): string[] =>
    values.map((x, i) => (exact ? exactText(x) : `${i === 0 ? '≈ ' : ''}${roughText(x, unit)}`));
  const steps = mapAxes((axis) => to.at[axis] - from.at[axis]);
  const distance = Math.hypot(...steps);
  const endRow = (label: string, { at, isVertex }: End) => ({
    label: `${label} ${isVertex ? 'vertex' : 'point'}`,
    values: texts(at, isVertex),
  });
  const [whole] = texts([distance], isExact);
  const short = Number(distance.toPrecision(6));
  return {
    title: `Distance ${whole}`,
    label: isExact && short !== distance ? `≈ ${exactText(short)}` : whole,
    rows: [
      ...steps.map((step, axis) => ({ label: `d${'xyz'[axis]}`, values: texts([step], isExact) })),
      endRow('From', from),
      endRow('To', to),
    ],
  };
}
