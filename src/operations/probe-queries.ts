/** The kinds of query: one point with its ray or segment, a file of points, and a depth image. */
import type { IntegerVector } from '../geometry/exact/integers';
import { distanceAt, isZero, parameterOfPoint } from '../geometry/exact/lines';
import { inProportion, pointOfDoubles, towards } from '../geometry/exact/rationals';
import { mapAxes, type Vec3, vertexAt } from '../geometry/mesh/surface-mesh';
import { plus } from '../geometry/mesh/vectors';
import { sizeOfPositions } from '../geometry/nef/frame';
import { isIn } from '../geometry/nef/nef-set';
import { cameraFor, unitAlong } from '../geometry/probe/camera';
import { type Path, PathWalk, type Sample, sizeOfPath } from '../geometry/probe/crossings';
import { type DepthImage, depthImageOf, depthRangeOf } from '../geometry/probe/depth-image';
import { LOCATIONS, type Location, type Locator } from '../geometry/probe/place';
import { emptyColumns, NO_HIT, type PlaceTable, setPlace, setRow, tableOf } from '../geometry/probe/place-table';
import type { Context } from '../geometry/runtime/context';
import { sumOf } from '../geometry/runtime/sum';
import { tourOf } from '../geometry/search/winding-walk';
import type { Layer } from './layers';
import type { Outcome } from './operation';
import type { ProbeOptions } from './probe-options';
import { PlaceReporter, type ProbeReport } from './probe-report';
import { boundsOfTarget, type ProbeTarget, scaleOfTarget } from './probe-target';
import { dots, elementLayers, imageLayers, strokes, tableLayers } from './probe-view';

export interface ProbeData {
  /** A row for each point given; or for a segment's start, crossings and end. */
  table?: PlaceTable;
  image?: DepthImage;
}

type ProbeOutcome = Outcome<ProbeReport, ProbeData>;

const ROWS_PER_PROGRESS = 1 << 14;

/** Undefined without a ray, and for a segment of no length. */
function pathFrom(start: Vec3, { direction, to }: ProbeOptions): Path | undefined {
  if (direction)
    return { from: pointOfDoubles(...start), direction: inProportion(direction) as unknown as IntegerVector };
  if (!to) return undefined;
  const [from, end] = [pointOfDoubles(...start), pointOfDoubles(...to)];
  const line = { from, direction: towards(from, end) };
  return isZero(line.direction) ? undefined : { ...line, end: parameterOfPoint(line, end) };
}

function locatorFor(target: ProbeTarget, positions: Float64Array, options: ProbeOptions): Locator {
  return target.locatorFor((frame) => {
    let size = sizeOfPositions(positions);
    for (let row = 0; 3 * row < positions.length; row++) {
      const path = pathFrom(vertexAt(positions, row), options);
      if (path) size = Math.max(size, sizeOfPath(path, frame));
    }
    return size;
  });
}

function withTable(report: ProbeReport, table: PlaceTable, layers: () => Layer[]): ProbeOutcome {
  return { report, data: { table }, product: { kind: 'places', table }, layers };
}

function sampleAt(locator: Locator, point: Vec3, distance = 0): Sample {
  const at = { positions: Float64Array.from(point) };
  return { at, place: locator.locate(at), distance };
}

function tableOfSamples({ labels }: Locator, samples: Sample[], isSegment: boolean): PlaceTable {
  const columns = emptyColumns(samples.length, isSegment);
  for (const [row, sample] of samples.entries()) setRow(columns, row, sample);
  return tableOf(columns, labels);
}

function probeSegment(target: ProbeTarget, locator: Locator, point: Vec3, options: ProbeOptions): ProbeOutcome {
  const path = pathFrom(point, options);
  const walk = path && new PathWalk(locator, path);
  const found = walk ? [...walk.crossings()] : [];
  const start = sampleAt(locator, point);
  const end = sampleAt(locator, options.to as Vec3, path?.end && distanceAt(path, path.end));
  const samples = [start, ...found, end];
  const isWithin = [walk?.firstPlace() ?? start.place, ...found.map(({ after }) => after)].map(({ mark }) =>
    isIn(mark),
  );
  const reporter = new PlaceReporter(locator, target.trianglesAt);
  const crossings = found.map((crossing) => reporter.hit(crossing));
  const report = {
    ...reporter.point(start.at, start.place),
    hit: crossings[0] ?? null,
    crossings,
    end: reporter.point(end.at, end.place),
    length: end.distance,
    lengthWithin: sumOf(isWithin.length, (k) => (isWithin[k] ? samples[k + 1].distance - samples[k].distance : 0)),
  };
  const points = samples.map(({ at }) => vertexAt(at.positions, 0));
  const stretches = (within: boolean): Vec3[] =>
    isWithin.flatMap((own, k) => (own === within ? points.slice(k, k + 2) : []));
  return withTable(report, tableOfSamples(locator, samples, true), () => [
    ...target.layers(),
    ...strokes('Within', 'highlight', stretches(true), 'added'),
    ...strokes('Outside', 'highlight', stretches(false), 'removed'),
    ...dots('Crossings', 'highlight', points.slice(1, -1)),
  ]);
}

export function probePoint(target: ProbeTarget, options: ProbeOptions): ProbeOutcome {
  const bounds = boundsOfTarget(target);
  const { point = mapAxes((axis) => bounds[axis] / 2 + bounds[3 + axis] / 2), direction } = options;
  const locator = locatorFor(target, Float64Array.from(point), options);
  if (options.to) return probeSegment(target, locator, point, options);
  const reporter = new PlaceReporter(locator, target.trianglesAt);
  const start = sampleAt(locator, point);
  const path = pathFrom(point, options);
  const crossing = path && new PathWalk(locator, path).firstHit();
  const hit = crossing ? reporter.hit(crossing) : null;
  const located = reporter.point(start.at, start.place);
  const table = tableOfSamples(locator, [start], false);
  if (path) table.hits = emptyColumns(1, true);
  if (table.hits && crossing) setRow(table.hits, 0, crossing);
  const scale = scaleOfTarget(target);
  const ray = direction ? [point, hit?.point ?? plus(point, unitAlong(direction), 2 * scale)] : [];
  return withTable({ ...located, ...(path && { hit }) }, table, () => [
    ...target.layers(),
    ...strokes('Ray', 'highlight', ray),
    ...elementLayers((hit ?? located).point, (hit ?? located).element, scale),
    ...dots('Point', 'highlight', [point]),
    ...dots('Hit', 'highlight', hit ? [hit.point] : [], 'removed'),
  ]);
}

function figuresOfTable({ locations, marks, labels, hits }: PlaceTable): ProbeReport {
  const byLocation = LOCATIONS.map(() => 0);
  const byMark = [0, 0, ...labels.map(() => 0)];
  for (let row = 0; row < marks.length; row++) {
    byLocation[locations[row]]++;
    byMark[marks[row]]++;
  }
  return {
    points: marks.length,
    belonging: marks.length - byMark[0],
    locations: Object.fromEntries(LOCATIONS.map((name, code) => [name, byLocation[code]])) as Record<Location, number>,
    ...(labels.length > 0 && { labels: labels.map((label, k) => ({ label, points: byMark[k + 1] })) }),
    ...(hits && { hits: hits.locations.filter((location) => location !== NO_HIT).length }),
  };
}

export function probeTable(
  target: ProbeTarget,
  positions: Float64Array,
  options: ProbeOptions,
  context: Context,
): ProbeOutcome {
  const locator = locatorFor(target, positions, options);
  const rows = positions.length / 3;
  const hits = (options.direction ?? options.to) && emptyColumns(rows, true);
  const table = tableOf(emptyColumns(rows, false), locator.labels, hits);
  table.positions.set(positions);
  context.progress('Locating', 0.3);
  // Points that follow each other then find their part of the tree in the processor's cache.
  const tour = tourOf(rows, (row, axis) => positions[3 * row + axis], context.arena);
  for (let done = 0; done < rows; done++) {
    if (done % ROWS_PER_PROGRESS === 0) context.progress('Locating', 0.3 + (0.7 * done) / rows);
    const row = tour[done];
    setPlace(table, row, locator.locate(table, row));
    const path = hits && pathFrom(vertexAt(positions, row), options);
    const hit = path && new PathWalk(locator, path).firstHit();
    if (hits && hit) setRow(hits, row, hit);
  }
  return withTable(figuresOfTable(table), table, () => [...target.layers(), ...tableLayers(table)]);
}

export function probeDepths(target: ProbeTarget, options: ProbeOptions, context: Context): ProbeOutcome {
  const { direction = [0, 0, -1], size, bounds } = options;
  const corners =
    bounds && new Float64Array(24).map((_, at) => bounds[(at % 3) + 3 * ((Math.floor(at / 3) >> (at % 3)) & 1)]);
  const camera = cameraFor(corners ?? target.outline, direction, bounds ? 0 : 1, size);
  const { width, height, origin, right, reach } = camera;
  const furthestCoordinate = Math.hypot(...origin) + (width + height) * Math.hypot(...right) + reach;
  const locator = target.locatorFor(() => sizeOfPositions(Float64Array.of(furthestCoordinate)));
  context.progress('Casting rays', 0.4);
  const image = depthImageOf(locator, camera);
  const [nearest, furthest] = depthRangeOf(image) ?? [null, null];
  const hits = image.depths.reduce((sum, depth) => sum + +(depth >= 0), 0);
  return {
    report: { image: { ...camera, hits, nearest, furthest } },
    data: { image },
    product: { kind: 'depths', image },
    layers: () => [...target.layers(), ...imageLayers(image)],
  };
}
