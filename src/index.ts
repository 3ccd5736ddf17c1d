/** The library: one async function for each operation, run on a pool of worker threads. See docs/library.md. */
import { libraryFunction } from './library/call';
import type { FractionsFunction } from './library/fractions-function';
import * as booleans from './operations/booleans';
import { contact as contactOperation } from './operations/contact';
import { convert as convertOperation } from './operations/convert';
import { csg as csgOperation } from './operations/csg';
import { curves as curvesOperation } from './operations/curves';
import { cut as cutOperation } from './operations/cut';
import { diff as diffOperation } from './operations/diff';
import { fractions as fractionsOperation } from './operations/fractions';
import { inspect as inspectOperation } from './operations/inspect';
import { kernel as kernelOperation } from './operations/kernel';
import { level as levelOperation } from './operations/level';
import { paraboloid as paraboloidOperation } from './operations/paraboloid';
import { probe as probeOperation } from './operations/probe';
import { remap as remapOperation } from './operations/remap';
import { repair as repairOperation } from './operations/repair';
import { set as setOperation } from './operations/set';
import { trace as traceOperation } from './operations/trace';

export type { Part } from './formats/format';
export type { Adjacency } from './geometry/cells/adjacency';
export type { CellMesh, Field, Group } from './geometry/cells/cell-mesh';
export type { FieldFigures } from './geometry/cells/field-figures';
export type { CellShape } from './geometry/cells/shape-table';
export type { Curve } from './geometry/curves/trace';
export type { Grid } from './geometry/mesh/grid';
export type { Polygons } from './geometry/mesh/polygons';
export type { Bounds, SurfaceMesh, Vec3 } from './geometry/mesh/surface-mesh';
export type { NefSet } from './geometry/nef/nef-set';
export type { OverlapMatrix } from './geometry/overlap/overlap-matrix';
export type { DepthImage } from './geometry/probe/depth-image';
export type { PlaceTable } from './geometry/probe/place-table';
export { Refusal, type RefusalDetails, UsageError, type Warning } from './geometry/runtime/problems';
export type { Box, Cylinder, Sphere } from './geometry/shapes/shape';
export type { Pieces } from './geometry/trace/pieces';
export type { RunReport, StepReport } from './jobs/run-report';
export type { CommonOptions, MeshInput, OptionsOf, ResultOf } from './library/call';
export { type CellBlock, type CellListing, cellMesh } from './library/cell-mesh';
export { type MatrixFile, type MeshFile, readMatrix, readMesh, writeMesh } from './library/mesh-files';
export { type JobFileOptions, run } from './library/run';
export { box, cylinder, type ShapeMesh, sphere } from './library/shapes';
export type { CellArrays } from './operations/cell-arrays';
export type { DefectFigures, DefectReport } from './operations/defects';
export type { CommonReport, Progress } from './operations/job';
export { WorkerFailure } from './workers/failure';

/** What is inside any of the solids. */
export const union = libraryFunction(booleans.union);

/** What is inside all of the solids. */
export const intersect = libraryFunction(booleans.intersect);

/** The first solid less all the others. */
export const subtract = libraryFunction(booleans.subtract);

/** What is inside an odd number of the solids. */
export const xor = libraryFunction(booleans.xor);

/** The solid of an `expression` such as "(a & b) - c", in which an input goes by its `name` or else by its letter. */
export const csg = libraryFunction(csgOperation);

/** What was added and what was removed between an old solid and a new one. */
export const diff = libraryFunction(diffOperation);

/** The loops and chains along which surfaces meet; with `imprint`, the surfaces split along them. */
export const curves = libraryFunction(curvesOperation);

/** The points from which the whole of a solid can be seen. */
export const kernel = libraryFunction(kernelOperation);

/** The share of each cell and face of a Cartesian grid, or of the cell mesh `on`, that lies inside the solids. */
export const fractions = libraryFunction(fractionsOperation) as FractionsFunction;

/** The plane with a given normal below which a given share of a solid lies. */
export const level = libraryFunction(levelOperation);

/** The volume, first moments and patch area of a solid clipped by a paraboloid. */
export const paraboloid = libraryFunction(paraboloidOperation);

/** The fields of one cell mesh on another, or on a grid, with their integrals kept. */
export const remap = libraryFunction(remapOperation);

/** The pieces of lines or a surface in the cells of a mesh, with the length and area in each cell. */
export const trace = libraryFunction(traceOperation);

/** A solid cut by a grid or by planes, as a conforming mesh of polyhedra with the figures of each. */
export const cut = libraryFunction(cutOperation);

/** The exact point set of an `expression`, with its open boundaries, sheets, wires and points. Names are as for `csg`. */
export const set = libraryFunction(setOperation);

/** Whether parts are apart, touch or overlap, and where their surfaces meet. */
export const contact = libraryFunction(contactOperation);

/** Where points lie in a solid or a set, what rays and segments meet, and depth images. */
export const probe = libraryFunction(probeOperation);

/** A surface's topology, volume, area and moments, or a cell mesh's cells and fields. */
export const inspect = libraryFunction(inspectOperation);

/** A valid solid from a damaged mesh, with a list of what was changed. */
export const repair = libraryFunction(repairOperation);

/** A mesh as it would be saved: placed, and rounded to `precision`. */
export const convert = libraryFunction(convertOperation);
