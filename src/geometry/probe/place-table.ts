import type { Sample } from './crossings';
import { LOCATIONS, locationCodeOf, type Place } from './place';

/** The location of a hit that did not happen. */
export const NO_HIT = 255;

export interface PlaceColumns {
  /** x, y, z of each row, in the nearest doubles. */
  positions: Float64Array;
  /** An index into the table's `locationNames`. */
  locations: Uint8Array;
  /** 0 for a point that does not belong to the set. Otherwise 1, or with labels their index plus 1. */
  marks: Int32Array;
  /** From the start of the ray or segment, if there is one. */
  distances?: Float64Array;
}

/** A row for each point. */
export interface PlaceTable extends PlaceColumns {
  locationNames: readonly string[];
  labels: readonly string[];
  /** The first hit from each point. Where there is none, the location is 255 and the numbers are NaN. */
  hits?: PlaceColumns;
}

export function emptyColumns(rows: number, withDistances: boolean): PlaceColumns {
  return {
    positions: new Float64Array(3 * rows).fill(Number.NaN),
    locations: new Uint8Array(rows).fill(NO_HIT),
    marks: new Int32Array(rows),
    ...(withDistances && { distances: new Float64Array(rows).fill(Number.NaN) }),
  };
}

export function tableOf(columns: PlaceColumns, labels: readonly string[], hits?: PlaceColumns): PlaceTable {
  return { ...columns, locationNames: LOCATIONS, labels, ...(hits && { hits }) };
}

export function setPlace(columns: PlaceColumns, row: number, place: Place): void {
  columns.locations[row] = locationCodeOf(place);
  columns.marks[row] = place.mark;
}

export function setRow(columns: PlaceColumns, row: number, { at, place, distance }: Sample): void {
  columns.positions.set(at.positions, 3 * row);
  setPlace(columns, row, place);
  if (columns.distances) columns.distances[row] = distance;
}
