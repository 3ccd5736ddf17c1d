/** VTK's XML formats: polygon data, the unstructured grid, the three structured grids, and their parallel indexes. */
import type { Field } from '../../geometry/cells/cell-mesh';
import { shownPath } from '../scenes/uri';
import { malformed, Source } from '../source';
import { type Dataset, type Extent, emptyFile, quotedName, TEXT_FIELDS, unsupported, type VtkFile } from './dataset';
import { AXES, cellTotal, extentOf, imagePositions, NO_ROTATION, pointTotal, rectilinearPositions } from './grids';
import { isLabelKey } from './labels';
import { asPositions, Budget, numberType } from './numbers';
import { XmlArrays } from './xml-arrays';
import { POLYDATA_LISTS, requiredChild, XmlCells } from './xml-cells';
import { type Element, readTree, type XmlTree } from './xml-tree';

const KINDS = ['polydata', 'unstructuredgrid', 'imagedata', 'rectilineargrid', 'structuredgrid'];
const TEXT_TYPES = ['string', 'unicodestring', 'variant'];

class PieceReader {
  private readonly arrays: XmlArrays;
  private readonly cells: XmlCells;

  constructor(
    source: Source,
    tree: XmlTree,
    private readonly dataset: Element,
    private readonly file: VtkFile,
    private readonly budget: Budget,
  ) {
    this.arrays = new XmlArrays(source, tree, budget, file.warnings);
    this.cells = new XmlCells(this.arrays, budget);
  }

  readAll(): void {
    const { dataset, file } = this;
    for (const array of dataset.child('FieldData')?.arrays ?? []) {
      const isSingle = array.keyword('NumberOfTuples') === '1' && /^1?$/.test(array.keyword('NumberOfComponents'));
      if (isSingle && isLabelKey(array.text('Name')) && numberType(array.keyword('type')))
        file.constants.set(array.text('Name'), this.arrays.read(array, 1)[0]);
    }
    const isListed = dataset.name === 'polydata' || dataset.name === 'unstructuredgrid';
    for (const piece of dataset.children)
      if (piece.name === 'piece') file.pieces.push(isListed ? this.listedPiece(piece) : this.gridPiece(piece));
  }

  private listedPiece(piece: Element): Dataset {
    const isPolydata = this.dataset.name === 'polydata';
    const pointCount = piece.count('NumberOfPoints');
    const cellCount = isPolydata
      ? Object.keys(POLYDATA_LISTS).reduce((sum, name) => sum + piece.count(`NumberOf${name}`, 0), 0)
      : piece.count('NumberOfCells');
    const fields = this.fieldsFor(piece, pointCount, cellCount);
    const positions = this.points(piece, pointCount);
    const cells = isPolydata
      ? this.cells.polydata(piece, pointCount)
      : this.cells.unstructured(piece, pointCount, cellCount);
    return { positions, cells, ...fields };
  }

  private gridPiece(piece: Element): Dataset {
    const extent = extentOf(piece.numbers('Extent', 6), piece.refuse);
    const fields = this.fieldsFor(piece, pointTotal(extent), cellTotal(extent));
    return { positions: this.gridPositions(piece, extent), cells: extent, ...fields };
  }

  private gridPositions(piece: Element, extent: Extent): Float64Array {
    const { dataset } = this;
    if (dataset.name === 'structuredgrid' || pointTotal(extent) === 0) return this.points(piece, pointTotal(extent));
    if (dataset.name === 'imagedata') {
      const origin = dataset.numbers('Origin', 3, [0, 0, 0]);
      const spacing = dataset.numbers('Spacing', 3, [1, 1, 1]);
      const direction = dataset.numbers('Direction', 9, NO_ROTATION);
      return asPositions(imagePositions(extent, origin, spacing, direction), dataset.refuse);
    }
    const { arrays, refuse } = requiredChild(piece, 'Coordinates');
    if (arrays.length < 3) refuse(malformed('The coordinates need an array for each of the three axes.'));
    const planes = AXES.map((axis) => this.arrays.read(arrays[axis], extent.counts[axis]));
    return asPositions(rectilinearPositions(planes), refuse);
  }

  private points(piece: Element, count: number): Float64Array {
    if (count === 0) return new Float64Array(0);
    const parent = requiredChild(piece, 'Points');
    const array = parent.arrays[0] ?? parent.refuse(malformed('The points have no array.'));
    const components = array.count('NumberOfComponents', 3);
    if (components !== 3) array.refuse(malformed(`NumberOfComponents is ${components}, but points must have 3.`));
    return asPositions(this.arrays.read(array, 3 * count), array.refuse);
  }

  private fieldsFor(piece: Element, points: number, cells: number): Pick<Dataset, 'pointFields' | 'cellFields'> {
    this.budget.spendPiece(points, cells, piece.refuse);
    return { pointFields: this.fields(piece, 'pointdata', points), cellFields: this.fields(piece, 'celldata', cells) };
  }

  private fields(piece: Element, parentName: string, count: number): Field[] {
    const arrays = piece.children.flatMap((child) => (child.name === parentName ? child.arrays : []));
    return arrays.flatMap((array) => {
      if (TEXT_TYPES.includes(array.keyword('type'))) {
        this.file.dropped.add(TEXT_FIELDS);
        return [];
      }
      const components = array.count('NumberOfComponents', 1) || 1;
      return { name: array.text('Name'), components, values: this.arrays.read(array, count * components) };
    });
  }
}

function datasetOf({ root }: XmlTree): Element {
  if (root.name !== 'vtkfile') root.refuse(malformed('The outermost element is not VTKFile.'));
  const dataset = root.children.find(({ name }) => KINDS.includes(name) || KINDS.includes(name.replace(/^p/, '')));
  if (dataset) return dataset;
  const type = quotedName(root.text('type'));
  if (/collection|multi|partition|amr|hierarch/i.test(type)) {
    const remedy = 'Open one of those, or join them with Merge Blocks in ParaView and save a .vtu file.';
    root.refuse(unsupported(`It is of the type ${type}, which only lists other files.`, remedy));
  }
  return root.refuse(unsupported(`It is of the type ${type}, and holds no mesh.`, 'Save it as a .vtu or .vtp file.'));
}

/** The file that a piece of a parallel index names. */
function pieceSource(index: Source, piece: Element, budget: Budget): Source {
  const path = piece.text('Source').trim().replaceAll('\\', '/');
  const refuse = (code: string, reason: string, remedy: string): never => piece.refuse({ code, reason, remedy });
  if (/^(\/|[a-z][a-z\d+.-]*:)/i.test(path)) {
    const reason = `The piece "${shownPath(path)}" has an absolute path or an address, and those are not followed.`;
    refuse('external-reference', reason, "Give its path from the index's own folder.");
  }
  if (!index.folder)
    return refuse(
      'missing-file',
      'Its pieces are in other files.',
      'Open it by its path on a disk, or open one piece.',
    );
  const bytes =
    index.folder.read(path) ??
    refuse('missing-file', `The piece "${shownPath(path)}" is missing.`, 'Copy the pieces along with the index.');
  budget.spendBytes(bytes.length, piece.refuse);
  return new Source(`${index.name}, piece "${shownPath(path)}"`, bytes, index.arena);
}

export function readXmlFile(source: Source): VtkFile {
  const file = emptyFile();
  const budget = new Budget();
  const tree = readTree(source);
  const dataset = datasetOf(tree);
  if (KINDS.includes(dataset.name)) {
    new PieceReader(source, tree, dataset, file, budget).readAll();
    return file;
  }
  // A process that had no cells leaves a piece without a source.
  for (const piece of dataset.children.filter((child) => child.name === 'piece' && child.keyword('Source'))) {
    const part = pieceSource(source, piece, budget);
    const partTree = readTree(part);
    const partDataset = datasetOf(partTree);
    if (`p${partDataset.name}` !== dataset.name)
      partDataset.refuse(malformed('The piece is not of the kind that its index announces.'));
    new PieceReader(part, partTree, partDataset, file, budget).readAll();
  }
  return file;
}
