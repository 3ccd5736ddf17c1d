/** A job's inputs as an operation takes them: read or checked, placed and named. */
import { linesOfTriangles, readMesh } from '../formats';
import { isMatrixFile } from '../formats/matrix-market';
import { type Folder, type FolderOpener, Source } from '../formats/source';
import { plainBytes } from '../formats/text/encoding';
import type { CellMesh } from '../geometry/cells/cell-mesh';
import { reversedLoops } from '../geometry/cells/loops';
import { emptyMesh } from '../geometry/mesh/surface-mesh';
import { Refusal } from '../geometry/runtime/problems';
import { aliasesOf, distinctNames } from './input-names';
import type { Job, JobInput } from './job';
import { checkedContent } from './mesh-data';
import type { Input, Operation, OperationContext } from './operation';
import { boundaryOfCells } from './parts';
import { keepsAxes, mirrors, placed, placedCells, placedUpToTurn } from './placement';
import { meshOfSet } from './set-solid';
import { meshOfShape } from './shapes';

type Content = Omit<Input, 'name'>;

/** As many as a vector, a symmetric tensor and a full one have. */
const DIRECTED_COMPONENTS = [3, 6, 9];

function withListener(folder: Folder, onUse: () => void): Folder {
  const told =
    <Value>(use: (path: string) => Value) =>
    (path: string): Value => {
      onUse();
      return use.call(folder, path);
    };
  return { ...folder, read: told(folder.read), list: told(folder.list) };
}

function contentOf(input: JobInput, context: OperationContext, openFolder?: FolderOpener): Content {
  if ('shape' in input) return meshOfShape(input.shape, input.placement);
  if (!('bytes' in input)) return checkedContent(input.mesh, input.name);
  const { name, bytes, path } = input;
  let standsAlone = true;
  const folder = path === undefined ? undefined : openFolder?.(path);
  const watched = folder && withListener(folder, () => (standsAlone = false));
  const file = context.memory?.fileOf(name, bytes) ?? readMesh(bytes, name, context.arena, watched);
  const { warnings, ...content } = file;
  for (const warning of warnings) context.warn(warning);
  return {
    ...content,
    reading: standsAlone && !file.cells ? { name, bytes, file } : undefined,
    linesOf: (triangles) => linesOfTriangles(bytes, content.format, triangles, context.arena),
  };
}

function placedContent(content: Content, { name, placement = '' }: JobInput, { cellMeshes }: Operation): Content {
  if (content.cells) {
    const cells = placedCells(content.cells, placement, name);
    const surface = cellMeshes === 'cellsAlone' ? { mesh: emptyMesh(), parts: [] } : boundaryOfCells(cells);
    return { ...content, polygons: undefined, segments: undefined, ...surface, cells };
  }
  const { mesh, polygons } = content;
  const turned = polygons && mirrors(placement) ? reversedLoops(polygons) : polygons;
  return { ...content, mesh: placed(mesh, placement, name), polygons: turned };
}

function beforeTurnOf({ mesh, cells, set }: Content, { name, placement = '' }: JobInput): Input['beforeTurn'] {
  if (!set && keepsAxes(placement)) return undefined;
  return placedUpToTurn(cells ? boundaryOfCells(cells).mesh : mesh, placement, name, !!set);
}

function warnOfUnturnedFields(name: string, cells: CellMesh, context: OperationContext): void {
  const directed = [...cells.cellFields, ...cells.pointFields].filter(({ components }) =>
    DIRECTED_COMPONENTS.includes(components),
  );
  if (directed.length === 0) return;
  const names = [...new Set(directed.map((field) => `"${field.name}"`))].join(', ');
  const message = `${name}: The cells are turned or mirrored, but fields keep their values. Vectors and tensors in ${names} still refer to the old axes.`;
  context.warn({ code: 'fields-not-turned', message });
}

function cellMeshRefusal(operation: Operation, input: number): Refusal {
  return new Refusal({
    code: 'cell-mesh',
    input,
    reason: `It is a cell mesh, and ${operation.name} takes surfaces.`,
    remedy: 'To use the solid that its cells fill, first convert it to its boundary, as an OBJ, OFF or PLY file.',
  });
}

function setRefusal(operation: Operation, input: number): Refusal {
  return new Refusal({
    code: 'point-set',
    input,
    reason: `It is an exact point set, and ${operation.name} takes meshes.`,
    remedy: 'Use it with set, contact or probe, or save its solid as a mesh: set a a=FILE -o NAME.obj.',
  });
}

export function readInputs(
  operation: Operation,
  { inputs, options }: Pick<Job, 'inputs' | 'options'>,
  context: OperationContext,
  openFolder?: FolderOpener,
): Input[] {
  const names = distinctNames(inputs);
  const aliases = operation.inputs.named ? aliasesOf(inputs) : [];
  return inputs.map((input, i) => {
    const name = names[i];
    if (operation.inputs.takesMatrix && 'bytes' in input && isMatrixFile(input.name, input.bytes))
      return { name, mesh: emptyMesh(), matrixFile: new Source(input.name, plainBytes(input.bytes), context.arena) };
    const { exact } = operation.inputs;
    let content = contentOf(input, context, openFolder);
    if (content.set && !exact) {
      if ('bytes' in input) throw setRefusal(operation, i);
      content = { mesh: meshOfSet(content.set, name, context), unit: content.unit };
    }
    if (content.cells && operation.cellMeshes === 'refused') throw cellMeshRefusal(operation, i);
    const isWorkedOn = i === inputs.length - 1 && options[operation.cellMeshOption ?? ''] === true;
    if (content.cells && operation.cellMeshes === 'boundary' && !isWorkedOn) {
      const message = `${name}: It is a cell mesh, and stands here for its boundary. Its cells and fields are not used.`;
      context.warn({ code: 'boundary-of-cells', message });
    } else if (content.cells && !keepsAxes(input.placement ?? '')) warnOfUnturnedFields(name, content.cells, context);
    const beforeTurn = exact && beforeTurnOf(content, input);
    return { ...placedContent(content, input, operation), ...(beforeTurn && { beforeTurn }), name, alias: aliases[i] };
  });
}
