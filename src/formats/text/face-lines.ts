import { lineBreaksIn } from './scanner';

/** Listens to a reader, to learn where in the text some triangles stand. */
export class FaceLines {
  private readonly wanted: number[];
  private readonly offsets: number[] = [];
  private latest = -1;

  constructor(triangles: readonly number[]) {
    this.wanted = [...new Set(triangles)].sort((a, b) => a - b);
  }

  /** A face begins at this offset, after this many triangles. */
  faceAt(offset: number, trianglesBefore: number): void {
    while (this.wanted[this.offsets.length] < trianglesBefore) this.offsets.push(this.latest);
    this.latest = offset;
  }

  /** After reading: each triangle's line, counted from 1. It is empty if the reader told of no face. */
  linesIn(text: Uint8Array): Map<number, number> {
    const lines = new Map<number, number>();
    if (this.latest < 0) return lines;
    this.faceAt(this.latest, Number.POSITIVE_INFINITY);
    let line = 1;
    this.offsets.forEach((offset, i) => {
      line += lineBreaksIn(text, this.offsets[i - 1] ?? 0, offset);
      lines.set(this.wanted[i], line);
    });
    return lines;
  }
}
