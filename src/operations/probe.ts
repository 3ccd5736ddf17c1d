import { refuseSize } from '../geometry/nef/evaluate';
import { sizeOfPositions } from '../geometry/nef/frame';
import { Refusal } from '../geometry/runtime/problems';
import type { Input, Operation } from './operation';
import { checkProbeOptions, PROBE_OPTIONS, type ProbeOptions } from './probe-options';
import { type ProbeData, probeDepths, probePoint, probeTable } from './probe-queries';
import { describeProbe, type ProbeReport } from './probe-report';
import { targetOf } from './probe-target';

function isBarePoints({ mesh, segments, set }: Input): boolean {
  return !set && mesh.positions.length > 0 && mesh.triangles.length === 0 && !segments?.length;
}

function pointsOf([first, second]: Input[]): Float64Array {
  if (isBarePoints(first) && (second.set || second.mesh.triangles.length > 0)) {
    const remedy = `Give what is probed first: ${second.name}, then ${first.name}.`;
    throw new Refusal({
      code: 'inputs-swapped',
      input: 0,
      reason: 'It has only points, and the second input has more.',
      remedy,
    });
  }
  if (second.set) {
    const reason = 'It is an exact point set, and the second input of probe is a list of points.';
    throw new Refusal({
      code: 'point-set',
      input: 1,
      reason,
      remedy: 'Give a table with x, y and z, or a mesh for its vertices.',
    });
  }
  refuseSize(sizeOfPositions(second.mesh.positions));
  return second.mesh.positions;
}

export const probe: Operation<ProbeOptions, ProbeReport, ProbeData> = {
  name: 'probe',
  title: 'Probe',
  summary:
    'Exactly where points lie (inside, outside, or on a facet, edge or vertex), what a ray or segment meets, and depth images.',
  examples: [
    'probe part.stl --point 1,2,0.5',
    'probe part.stl --point 0,0,10 --direction 0,0,-1',
    'probe part.stl --point -5,0,0 --to 5,0,0',
    'probe part.stl sensors.xyz -o places.csv',
    'probe part.stl --depth --direction 1,1,-1 --size 800,600 -o depth.png',
  ],
  inputs: { min: 1, max: 2, usage: 'FILE [POINTS]', exact: true },
  options: PROBE_OPTIONS,
  saves: 'places',
  savesInstead: { kind: 'depths', flags: ['depth'] },
  cellMeshes: 'boundary',
  run(inputs, options, context) {
    checkProbeOptions(options, inputs.length > 1);
    const points = inputs.length > 1 ? pointsOf(inputs) : undefined;
    const target = targetOf(inputs[0], options, context);
    if (options.depth) return probeDepths(target, options, context);
    return points ? probeTable(target, points, options, context) : probePoint(target, options);
  },
  describe: describeProbe,
};
