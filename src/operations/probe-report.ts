import { roughDirection } from '../geometry/exact/lines';
import { exactVertex, type RationalPoints } from '../geometry/exact/rationals';
import { type Vec3, vertexAt } from '../geometry/mesh/surface-mesh';
import { isIn } from '../geometry/nef/nef-set';
import { type Camera, unitAlong } from '../geometry/probe/camera';
import { type Crossing, endsOfEdge } from '../geometry/probe/crossings';
import { EDGE, LOCATIONS, type Location, type Locator, locationOf, type Place } from '../geometry/probe/place';
import { count, exactText, figure, figures, firstRows } from './figures';
import type { ReportRow } from './operation';
import type { ProbeTarget } from './probe-target';

/** The vertex, edge, facet or volume that holds a point. */
export interface ProbedElement {
  /** Of a saved set: its number among the items of its kind. */
  index?: number;
  /** Of a mesh that needed no mending: the file's triangles that hold the point, counted from 0. */
  triangles?: number[];
  /** Of a facet. It points out of the set, if only one side is in it. */
  normal?: Vec3;
  /** Of an edge. An end at infinity is null. */
  ends?: (Vec3 | null)[];
}

export interface ProbedPoint {
  /** The nearest doubles. */
  point: Vec3;
  location: Location;
  belongs: boolean;
  label: string | null;
  element: ProbedElement;
}

export interface ProbeHit extends Omit<ProbedPoint, 'location'> {
  kind: Location;
  distance: number;
  /** Where the ray is on either side of it. */
  before: Location;
  after: Location;
  labelAfter: string | null;
}

export interface ImageFigures extends Camera {
  hits: number;
  /** The depths of the grey levels 65535 and 1. Null without hits. */
  nearest: number | null;
  furthest: number | null;
}

/** Which fields it has depends on the query. */
export interface ProbeReport extends Partial<ProbedPoint> {
  /** Of a ray or a segment. */
  hit?: ProbeHit | null;
  /** Of a segment, without its ends. */
  crossings?: ProbeHit[];
  end?: ProbedPoint;
  length?: number;
  /** Of the parts that belong to the set. */
  lengthWithin?: number;
  /** Of a file of points. */
  points?: number;
  locations?: Record<Location, number>;
  belonging?: number;
  labels?: { label: string; points: number }[];
  hits?: number;
  image?: ImageFigures;
}

const MOST_TRIANGLES_SHOWN = 12;

export class PlaceReporter {
  constructor(
    private readonly locator: Locator,
    private readonly trianglesAt?: ProbeTarget['trianglesAt'],
  ) {}

  point(at: RationalPoints, place: Place): ProbedPoint {
    return {
      point: vertexAt(at.positions, 0),
      location: locationOf(place),
      belongs: isIn(place.mark),
      label: this.locator.labels[place.mark - 1] ?? null,
      element: this.element(at, place),
    };
  }

  hit({ at, place, distance, before, after }: Crossing): ProbeHit {
    const { location: kind, point, ...rest } = this.point(at, place);
    const labelAfter = this.locator.labels[after.mark - 1] ?? null;
    return { point, distance, kind, ...rest, before: locationOf(before), after: locationOf(after), labelAfter };
  }

  private element(at: RationalPoints, { dimension, index, vector }: Place): ProbedElement {
    const triangles = this.trianglesAt?.(at) ?? [];
    const numbers = { ...(index !== undefined && { index }), ...(triangles.length > 0 && { triangles }) };
    if (!vector) return numbers;
    if (dimension !== EDGE) return { ...numbers, normal: unitAlong(roughDirection(vector())) };
    const ends = endsOfEdge(this.locator, exactVertex(at, 0), vector());
    return { ...numbers, ends: ends.map((end) => (end ? vertexAt(end.positions, 0) : null)) };
  }
}

export const PHRASES: Record<Location, string> = {
  vertex: 'on a vertex',
  edge: 'on an edge',
  facet: 'on a facet',
  inside: 'inside',
  outside: 'outside',
};

function coordinates(point: Vec3): string {
  return point.map(exactText).join(', ');
}

function phraseOf(location: Location, { belongs, label }: Pick<ProbedPoint, 'belongs' | 'label'>): string {
  const note = label ?? (belongs || location === 'outside' ? undefined : 'not in the set');
  return PHRASES[location] + (note === undefined ? '' : ` (${note})`);
}

function phraseAfter({ after, labelAfter }: ProbeHit): string {
  return phraseOf(after, { belongs: true, label: labelAfter });
}

function elementRows({ index, triangles, normal, ends }: ProbedElement, prefix = ''): ReportRow[] {
  const shown = triangles?.slice(0, MOST_TRIANGLES_SHOWN).join(', ');
  const values = {
    normal: normal && figures(normal),
    'edge from': ends && (ends[0] ? coordinates(ends[0]) : 'infinity'),
    'edge to': ends && (ends[1] ? coordinates(ends[1]) : 'infinity'),
    'element number': index?.toString(),
    triangles: triangles && triangles.length > MOST_TRIANGLES_SHOWN ? `${shown}, …` : shown,
  };
  return Object.entries(values).flatMap(([name, value]) => {
    const label = prefix + name;
    return value === undefined ? [] : { label: label[0].toUpperCase() + label.slice(1), value };
  });
}

function pointRows(start: ProbedPoint, headline: boolean): ReportRow[] {
  return [
    { label: 'Location', value: phraseOf(start.location, start), headline },
    { label: 'Point', value: coordinates(start.point) },
    ...elementRows(start.element),
  ];
}

function hitRows(hit: ProbeHit | null): ReportRow[] {
  if (!hit) return [{ label: 'First hit', value: 'none', headline: true }];
  return [
    { label: 'First hit', value: phraseOf(hit.kind, hit), headline: true },
    { label: 'Distance', value: figure(hit.distance) },
    { label: 'Hit point', value: coordinates(hit.point) },
    ...elementRows(hit.element, 'hit '),
    { label: 'Before and after', value: `${PHRASES[hit.before]}, then ${phraseAfter(hit)}` },
  ];
}

function segmentRows(report: ProbeReport, crossings: ProbeHit[], end: ProbedPoint): ReportRow[] {
  const start = report as ProbedPoint;
  const rows = crossings.map((hit) => ({
    label: `At ${figure(hit.distance)}`,
    value: `${phraseOf(hit.kind, hit)} at ${figures(hit.point)}, then ${phraseAfter(hit)}`,
  }));
  return [
    { label: 'Crossings', value: count(crossings.length), headline: true },
    { label: 'Length within', value: `${figure(report.lengthWithin ?? null)} of ${figure(report.length ?? null)}` },
    { label: 'Start', value: `${phraseOf(start.location, start)} at ${coordinates(start.point)}` },
    ...firstRows(rows, 'crossings'),
    { label: 'End', value: `${phraseOf(end.location, end)} at ${coordinates(end.point)}` },
  ];
}

export function titleOf(location: Location): string {
  return PHRASES[location][0].toUpperCase() + PHRASES[location].slice(1);
}

function tableRows({ points = 0, belonging = 0, labels = [], hits, locations }: ProbeReport): ReportRow[] {
  return [
    { label: 'Points that belong', value: `${count(belonging)} of ${count(points)}`, headline: true },
    ...LOCATIONS.map((location) => ({ label: titleOf(location), value: count(locations?.[location] ?? 0) })).reverse(),
    ...firstRows(
      labels.map((each) => ({ label: `In ${each.label}`, value: count(each.points) })),
      'labels',
    ),
    ...(hits === undefined ? [] : [{ label: 'Rays that hit', value: count(hits) }]),
  ];
}

function imageRows({ width, height, hits, nearest, furthest, right, origin }: ImageFigures): ReportRow[] {
  return [
    { label: 'Pixels that hit', value: `${count(hits)} of ${width} × ${height}`, headline: true },
    { label: 'Nearest depth (white)', value: figure(nearest) },
    { label: 'Furthest depth', value: figure(furthest) },
    { label: 'Pixel size', value: figure(Math.hypot(...right)) },
    { label: 'First ray starts at', value: figures(origin) },
  ];
}

export function describeProbe(report: ProbeReport): ReportRow[] {
  const { image, locations, crossings, end, hit } = report;
  if (image) return imageRows(image);
  if (locations) return tableRows(report);
  if (crossings && end) return segmentRows(report, crossings, end);
  return [...(hit === undefined ? [] : hitRows(hit)), ...pointRows(report as ProbedPoint, hit === undefined)];
}
