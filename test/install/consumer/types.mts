import { fractions, type OptionsOf, Refusal, readMesh, type SurfaceMesh, union } from 'exact-mesh';

const part = await readMesh('part.stl');
const { mesh, report } = await union([part, part], { assumeClean: true, precision: 'float32' });
mesh satisfies SurfaceMesh;
report.volume satisfies number | null;

const grid: OptionsOf<typeof fractions> = { cells: [2, 3, 4], onProgress: ({ fraction }) => fraction.toFixed() };
(await fractions([mesh], grid)).alpha satisfies Float64Array;

export const codeOf = (error: unknown): string => (error instanceof Refusal ? error.details.code : '');

// @ts-expect-error: a union has no grid
await union([part, part], { cells: [2, 3, 4] });
// @ts-expect-error: nor has its report a residual
report.residual;
