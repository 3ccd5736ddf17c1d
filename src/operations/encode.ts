/** A product as the bytes of its file. */
import { packed, surfaceLosses, writeCells, writeGrid, writeLines, writePieces, writeSurface } from '../formats';
import { writeContactTable } from '../formats/contact-table';
import { writeDepths } from '../formats/depth-file';
import { writeFilledCells } from '../formats/filled-cells';
import type { GridContent, WrittenCells } from '../formats/format';
import { writeMappedCells } from '../formats/mapped-cells';
import { splitName } from '../formats/names';
import { writePlaceTable } from '../formats/place-file';
import { writeSet } from '../formats/set-file';
import type { FolderOpener } from '../formats/source';
import { UsageError } from '../geometry/runtime/problems';
import type { Product, Save, Surface } from './operation';

/** The place where a file will be saved. */
export interface OutputDisk {
  openFolder: FolderOpener;
  /** Writes into an empty file. Throws a Refusal that calls it `name`. */
  fill(path: string, pieces: Iterable<Uint8Array>, name: string): void;
}

function encodeSurface({ mesh, ...content }: Surface, { name, ascii }: Save): WrittenCells {
  const options = { ...content, ascii };
  const losses = surfaceLosses(name, mesh, options);
  const message = `${name}: The format cannot hold everything, so the mesh is saved without its ${losses.join(', ')}.`;
  const warnings = losses.length > 0 ? [{ code: 'attributes-dropped', message }] : [];
  return { pieces: writeSurface(name, mesh, options), warnings };
}

function encodeCells({ cells, hasOwnPatches }: Product & { kind: 'cells' }, { name, ascii }: Save): WrittenCells {
  const written = writeCells(name, cells, { ascii });
  const warnings = written.warnings?.filter(({ code }) => !hasOwnPatches || code !== 'face-groups-dropped');
  return { ...written, warnings };
}

function encodeGrid(content: GridContent, { name, path, ascii, spool }: Save, disk?: OutputDisk): WrittenCells {
  return writeGrid(path ?? name, content, {
    ascii,
    folder: () => (path === undefined ? undefined : disk?.openFolder(path)),
    drain: spool === undefined || !disk ? undefined : (pieces) => disk.fill(spool, pieces, name),
  });
}

function spooled(written: WrittenCells, { name, spool }: Save, disk?: OutputDisk): WrittenCells {
  if (spool === undefined || !disk) return written;
  disk.fill(spool, written.pieces, name);
  return { ...written, pieces: [] };
}

/** `unit` is that of the coordinates, if it is known. */
export function encode(
  product: Product | undefined,
  save: Save,
  unit: string | undefined,
  disk?: OutputDisk,
): WrittenCells {
  if (!product) throw new UsageError('With these options there is no result to save.');
  switch (product.kind) {
    case 'surface':
      return encodeSurface({ ...product, unit }, save);
    case 'cells':
      return spooled(encodeCells(product, save), save, disk);
    case 'mappedCells':
      return spooled(writeMappedCells(save.name, product, save.ascii), save, disk);
    case 'pieces':
      return spooled(
        { pieces: writePieces(save.name, product.pieces, { ascii: save.ascii, wells: product.wells }) },
        save,
        disk,
      );
    case 'filledCells': {
      const { name, path, ascii } = save;
      const folder = () => (path === undefined ? undefined : disk?.openFolder(path));
      return spooled(writeFilledCells(path ?? name, product, { ascii, folder }), save, disk);
    }
    case 'set':
      return { pieces: packed(save.name, writeSet(product.set, unit)) };
    case 'contacts':
      if (splitName(save.name).extension !== 'csv') return encodeSurface({ ...product.surface, unit }, save);
      return spooled({ pieces: packed(save.name, writeContactTable(product.table)) }, save, disk);
    case 'places':
      return spooled({ pieces: packed(save.name, writePlaceTable(product.table)) }, save, disk);
    case 'depths':
      return { pieces: writeDepths(save.name, product.image, save.ascii) };
    case 'lines':
      return { pieces: writeLines(save.name, product.positions, product.polylines) };
    case 'grid':
      return encodeGrid(product, save, disk);
  }
}
