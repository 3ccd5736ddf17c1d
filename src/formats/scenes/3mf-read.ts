/** 3MF: the build list of the root model, with every reference resolved within the package. */

import { SubMeshes } from '../../geometry/mesh/sub-meshes';
import type { SurfaceMesh } from '../../geometry/mesh/surface-mesh';
import { counted, Refusal, type Warning } from '../../geometry/runtime/problems';
import type { MeshContent, Part, Reader } from '../format';
import { splitName } from '../names';
import { cornersOfRun, coveringRuns } from '../parts';
import { badIndex, type Source } from '../source';
import { Model, type ModelObject, type Reference } from './3mf-model';
import { missingPart, Package } from './3mf-package';
import { type ObjectSettings, ownRoleOf, type Role, readSlicerSettings, type Volume } from './3mf-slicers';
import { scaling } from './affine';
import { flattenScene, type Geometry, type Placement, placedOnce, type SceneNode, type Shape } from './scene';
import { shownPath } from './uri';
import { isZip, type ZipEntry } from './zip';

function shapeOf(geometry: Geometry & SurfaceMesh): Shape {
  const { positions, triangles } = geometry;
  return { points: positions.length / 3, triangles: triangles.length / 3, segments: 0, load: () => geometry };
}

/** The mesh of these runs alone, and the runs within it. */
function meshOfRuns(mesh: SurfaceMesh, runs: Part[]): Geometry & SurfaceMesh {
  const kept = new Uint32Array(3 * runs.reduce((sum, run) => sum + run.triangleCount, 0));
  let next = 0;
  const parts = runs.map((run) => {
    kept.set(cornersOfRun(mesh.triangles, run), 3 * next);
    next += run.triangleCount;
    return { name: run.name, firstTriangle: next - run.triangleCount, triangleCount: run.triangleCount };
  });
  if (kept.length === mesh.triangles.length) return { ...mesh, parts: parts.filter(({ name }) => name) };
  const { positions, corners } = new SubMeshes(mesh.positions).of(kept);
  return { positions, triangles: corners, parts: parts.filter(({ name }) => name) };
}

class PackageReader {
  private readonly files: Package;
  private readonly root: ZipEntry;
  private readonly settings: Map<number, ObjectSettings>;
  private readonly settingsWarnings: Warning[] = [];
  private readonly models = new Map<ZipEntry, Model>();
  private readonly nodes = new Map<ModelObject, SceneNode>();
  private readonly dropped = new Set<string>();
  private readonly leftOut = new Map<Role, number>();
  private readonly otherShapes = new Set<string>();
  private keepsEverything = false;

  constructor(private readonly source: Source) {
    this.files = new Package(source);
    this.root = this.files.rootPart();
    this.settings = this.readSettings();
  }

  read(): MeshContent {
    const { build, unit } = this.modelOf(this.root);
    const place = `${shownPath(this.root.name)}, build`;
    const scene: SceneNode = { name: '', place, children: () => this.placementsOf(build, this.root, place) };
    let content = flattenScene(this.source, scene);
    // A file of supports alone was saved for their sake.
    if (content.mesh.triangles.length === 0 && this.leftOut.size > 0) {
      this.keepsEverything = true;
      this.nodes.clear();
      this.leftOut.clear();
      content = flattenScene(this.source, scene);
    }
    const warnings = [...content.warnings, ...this.warnings()];
    return { ...content, unit: unit.name, warnings, dropped: [...this.dropped].sort() };
  }

  /** They are no part of the 3MF specification, so the model opens without them. */
  private readSettings(): Map<number, ObjectSettings> {
    try {
      return readSlicerSettings(this.files);
    } catch (error) {
      if (!(error instanceof Refusal) || error.details.code === 'file-too-large') throw error;
      const { place, reason } = error.details;
      const message = `Modifiers and negative volumes are read as solids, since the slicer's settings cannot be read. ${place}: ${reason}`;
      this.settingsWarnings.push({ code: 'unreadable-settings', message });
      return new Map();
    }
  }

  private modelOf(part: ZipEntry): Model {
    let model = this.models.get(part);
    if (!model) {
      model = new Model(this.dropped);
      this.models.set(part, model);
      this.files.readXml(part, model);
    }
    return model;
  }

  /** Counts what it leaves out. */
  private keeps(role: Role | undefined): boolean {
    if (!role || this.keepsEverything) return true;
    this.leftOut.set(role, (this.leftOut.get(role) ?? 0) + 1);
    return false;
  }

  private placementsOf(references: Reference[], home: ZipEntry, place: string, owner?: ObjectSettings): Placement[] {
    const { source } = this;
    const uses = new Map<number, number>();
    return references.flatMap(({ id, path, transform }) => {
      const part = path ? (this.files.find(path) ?? source.refuse(missingPart(path), place)) : home;
      const { objects, unit } = this.modelOf(part);
      const object =
        objects.get(id) ??
        source.refuse(badIndex(`It names object ${id}, which ${shownPath(part.name)} lacks.`), place);
      const use = uses.get(id) ?? 0;
      uses.set(id, use + 1);
      const volume = owner?.components.get(id)?.[use] ?? owner?.components.get(id)?.[0];
      if (!this.keeps(volume?.role ?? ownRoleOf(object))) return [];
      const node = this.nodeOf(object, part);
      const named = volume?.name && !node.name ? { name: volume.name, children: () => [placedOnce(node)] } : node;
      const ratio = unit.micrometres / this.modelOf(home).unit.micrometres;
      // A part's own unit holds for all within it, but not for the transform that places it.
      const inUnit = ratio === 1 ? named : { name: '', children: () => [placedOnce(named, scaling(ratio))] };
      return placedOnce(inUnit, transform);
    });
  }

  private nodeOf(object: ModelObject, part: ZipEntry): SceneNode {
    const known = this.nodes.get(object);
    if (known) return known;
    const { id, mesh, components, otherShape } = object;
    const place = `${shownPath(part.name)}, object ${id}`;
    if (otherShape && !mesh?.triangles.length && !components) {
      const reason = `Its shape is a <${otherShape}>, not triangles.`;
      this.source.refuse({ code: 'unsupported-variant', reason, remedy: 'Export it as a plain triangle mesh.' }, place);
    }
    if (otherShape) this.otherShapes.add(otherShape);
    const settings = part === this.root ? this.settings.get(id) : undefined;
    const node: SceneNode = {
      name: object.name || (settings?.name ?? ''),
      place,
      shapes: mesh && [shapeOf(this.geometryOf(mesh, object.triangleSets, settings?.runs))],
      children: () => this.placementsOf(components ?? [], part, place, settings),
    };
    this.nodes.set(object, node);
    return node;
  }

  private geometryOf(mesh: SurfaceMesh, triangleSets: Part[], volumes?: (Volume & Part)[]): Geometry & SurfaceMesh {
    const runs: (Volume & Part)[] = coveringRuns(volumes?.length ? volumes : triangleSets, mesh.triangles.length / 3);
    return meshOfRuns(
      mesh,
      runs.filter(({ role }) => this.keeps(role)),
    );
  }

  private warnings(): Warning[] {
    const warnings = [...this.settingsWarnings];
    const helpers = [...this.leftOut].filter(([role]) => role !== 'negative volume');
    if (helpers.length > 0) {
      const listed = helpers.map(([role, count]) => counted(count, role)).join(', ');
      warnings.push({ code: 'skipped-elements', message: `Left out what is not the model itself: ${listed}.` });
    }
    const negatives = this.leftOut.get('negative volume');
    if (negatives) {
      const message = `The slicer would cut ${counted(negatives, 'negative volume')} out of the model, which is read here uncut. For the printed shape, export it from the slicer as STL.`;
      warnings.push({ code: 'negative-volumes', message });
    }
    for (const shape of this.otherShapes)
      warnings.push({ code: 'skipped-elements', message: `Left out a <${shape}>, so the shape may differ.` });
    const { build, objects } = this.modelOf(this.root);
    if (build.length === 0 && (objects.size > 0 || this.files.hasPartEnding('.gcode')))
      warnings.push({ code: 'no-geometry', message: 'The build list places no object, so the mesh is empty.' });
    return warnings;
  }
}

/** A package that has lost its directory still shows what it was by its name or its first entries. */
function holdsModel(source: Source): boolean {
  try {
    const files = new Package(source);
    return files.hasPartEnding('.model') || files.rootPart() !== undefined;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return splitName(source.name).extension === '3mf' || /3D\/.*\.model/i.test(source.head);
  }
}

export const threeMfReader: Reader = {
  recognise: (source) => (isZip(source.bytes) && holdsModel(source) ? 'certain' : 'no'),
  read: (source) => new PackageReader(source).read(),
};
