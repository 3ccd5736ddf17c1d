import type { Arena } from '../geometry/runtime/arena';
import { counted, Refusal } from '../geometry/runtime/problems';
import { singleByteText, toByteText } from './text/encoding';

const HEAD_BYTES = 4096;

/** A refusal that does not know its file and place yet. */
export interface Fault {
  code: string;
  reason: string;
  remedy: string;
}

export const EXPORT_AGAIN = 'Export the file again from the program that made it.';
const CORRECT_OR_EXPORT = 'Correct it, or export the file again.';

export function cutOff(reason: string): Fault {
  return { code: 'truncated-file', reason, remedy: 'It was probably cut off: copy, download or export it again.' };
}

export function malformed(reason: string, remedy = CORRECT_OR_EXPORT): Fault {
  return { code: 'malformed-file', reason, remedy };
}

export function notFinite(value: string | number): Fault {
  return { code: 'non-finite-coordinate', reason: `"${value}" is not a finite number.`, remedy: CORRECT_OR_EXPORT };
}

export function badIndex(reason: string): Fault {
  return { code: 'index-out-of-range', reason, remedy: CORRECT_OR_EXPORT };
}

/** For formats that count vertices from 0. */
export function outsideVertices(index: number, vertexCount: number): Fault {
  const held = counted(vertexCount, 'vertex', 'vertices');
  return badIndex(`A face names vertex ${index}, but the file has ${held}, counted from 0.`);
}

/** The files round an input, for the formats that have several. Paths start at the input's own folder and use "/". */
export interface Folder {
  /** The names of the folders that lead to this one, and its own, where they are known. */
  trail?: string[];
  /** The input is this folder itself, and has no bytes. */
  isInput?: boolean;
  /** Undefined if there is no such file. */
  read(path: string): Uint8Array | undefined;
  /** The sorted names in a folder, or undefined if there is no such folder. */
  list(path: string): string[] | undefined;
}

/** The files round the one at this path. */
export type FolderOpener = (path: string) => Folder;

/** One file's content, unpacked. */
export class Source {
  readonly view: DataView;
  /** Told by the readers of text STL, OBJ, OFF and PLY where in `text` each face begins. */
  onFace?: (offset: number, trianglesBefore: number) => void;
  private decoded?: Uint8Array;

  constructor(
    readonly name: string,
    readonly bytes: Uint8Array,
    readonly arena: Arena,
    /** Absent where the input is not on a disk. */
    readonly folder?: Folder,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** The content without a byte-order mark, in an encoding in which ASCII stands for itself. */
  get text(): Uint8Array {
    this.decoded ??= toByteText(this.bytes);
    return this.decoded;
  }

  /** The start of `text`, one character for each byte. */
  get head(): string {
    return singleByteText(this.text.subarray(0, HEAD_BYTES));
  }

  refuse(fault: Fault, place?: string): never {
    throw new Refusal({ ...fault, file: this.name, place });
  }

  refuseAtByte(fault: Fault, offset: number): never {
    this.refuse(fault, `byte ${offset}`);
  }
}
