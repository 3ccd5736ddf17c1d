/**
 * glTF 2.0 and GLB: the default scene as one mesh. @gltf-transform/core is not used for this, since it reads only
 * asynchronously, and allocates what an accessor announces before a limit can be checked.
 */
import { weld } from '../../geometry/mesh/weld';
import type { Arena } from '../../geometry/runtime/arena';
import { counted, type Warning } from '../../geometry/runtime/problems';
import type { MeshContent, Reader } from '../format';
import { GLTF_UNIT } from '../losses';
import { COLOURS, leftOutWarning, MATERIALS, OTHER_PROPERTIES, TEXTURE_COORDINATES } from '../mesh-builder';
import { malformed, notFinite, type Source } from '../source';
import { type Affine, fromTrs, IDENTITY } from './affine';
import { Accessors } from './gltf-accessors';
import { GltfFile, isGlb, refuseIfCompressed, unsupportedExtension, unsupportedVersion } from './gltf-buffers';
import type { Json } from './gltf-json';
import { primitiveShape } from './gltf-primitives';
import { flattenScene, type Placement, placedOnce, type SceneNode, type Shape } from './scene';

const INSTANCING = 'EXT_mesh_gpu_instancing';
const VISIBILITY = 'KHR_node_visibility';
const UNDERSTOOD_EXTENSIONS = [INSTANCING, VISIBILITY, 'KHR_mesh_quantization'];
/** These leave the shape alone. */
const LOOKS_ONLY = /^[A-Z\d]+_(materials?|textures?|lights?|techniques|animation|audio|xmp)(_|$)/;

const NO_MOVE = [0, 0, 0];
const NO_TURN = [0, 0, 0, 1];
const NO_SCALE = [1, 1, 1];
const NO_MATRIX = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

const TOP_LEVEL_KEY = /"(asset|accessors|bufferViews|buffers|meshes|nodes|scenes|materials|extensionsUsed)"\s*:/;

function finite(transform: Affine, owner: Json): Affine {
  const bad = transform.find((entry) => !Number.isFinite(entry));
  return bad === undefined ? transform : owner.refuse(notFinite(bad));
}

function transformOf(node: Json): Affine {
  const matrix = node.get('matrix').numbers(NO_MATRIX);
  // Some programs write an identity matrix beside the true translation, rotation and scale.
  if (matrix.some((entry, i) => entry !== NO_MATRIX[i])) return matrix.filter((_, i) => i % 4 < 3);
  const [move, turn, scale] = ['translation', 'rotation', 'scale'].map((key) => node.get(key));
  if (!move.exists && !turn.exists && !scale.exists) return IDENTITY;
  return finite(fromTrs(move.numbers(NO_MOVE), turn.numbers(NO_TURN), scale.numbers(NO_SCALE)), node);
}

function lossOf(attribute: string): string | undefined {
  if (/^(POSITION|NORMAL|TANGENT|JOINTS|WEIGHTS)/.test(attribute)) return undefined;
  if (attribute.startsWith('COLOR')) return COLOURS;
  return attribute.startsWith('TEXCOORD') ? TEXTURE_COORDINATES : OTHER_PROPERTIES;
}

/** glTF splits a vertex wherever its normal, colour or material changes. */
function welded({ mesh, segments }: Pick<MeshContent, 'mesh' | 'segments'>, arena: Arena): Partial<MeshContent> {
  if (mesh.triangles.length === 0) return {};
  // The new ids depend on the positions alone, so the lines get the same ones.
  const lines = segments && { segments: weld({ ...mesh, triangles: segments }, arena).triangles };
  return { mesh: weld(mesh, arena), ...lines };
}

class GltfReader {
  private readonly json: Json;
  private readonly accessors: Accessors;
  /** Nodes and meshes, by their path. */
  private readonly made = new Map<string, SceneNode>();
  private readonly dropped = new Set<string>();
  private readonly seen = { skins: 0, morphs: 0, hidden: 0, others: 0 };

  constructor(private readonly source: Source) {
    const file = new GltfFile(source);
    this.json = file.json;
    this.accessors = new Accessors(file);
  }

  read(): MeshContent {
    const { json, source } = this;
    this.checkSupported();
    const content = flattenScene(source, { name: '', children: () => this.roots() });
    if (json.get('animations').length > 0) this.dropped.add('animations');
    const warnings = [...content.warnings, ...this.warnings(content)];
    return {
      ...content,
      ...welded(content, source.arena),
      unit: GLTF_UNIT,
      warnings,
      dropped: [...this.dropped].sort(),
    };
  }

  private checkSupported(): void {
    const asset = this.json.get('asset');
    const version = asset.get('minVersion').text || asset.get('version').text;
    if (!asset.exists) asset.refuse(malformed('This JSON is not glTF: it has no "asset".'));
    if (version && !/^2\b/.test(version)) asset.refuse(unsupportedVersion(version));
    for (const extension of this.json.get('extensionsRequired').items()) {
      if (!UNDERSTOOD_EXTENSIONS.includes(extension.text) && !LOOKS_ONLY.test(extension.text))
        extension.refuse(unsupportedExtension(extension.text));
    }
  }

  /** A file without scenes is a library, of which everything is taken. */
  private roots(): Placement[] {
    const [scenes, nodes, chosen] = ['scenes', 'nodes', 'scene'].map((key) => this.json.get(key));
    const scene = chosen.exists && scenes.length > 0 ? chosen.itemOf(scenes) : scenes.items().at(0);
    if (scene) return this.placedNodes(scene.get('nodes'));
    if (nodes.length === 0) {
      const meshes = this.json.get('meshes').items();
      return meshes.map((mesh) => placedOnce(this.meshOf(mesh, true)));
    }
    const children = new Set(
      nodes.items().flatMap((node) =>
        node
          .get('children')
          .items()
          .map((id) => id.count()),
      ),
    );
    return nodes.items().flatMap((node, id) => (children.has(id) ? [] : this.placedNode(node)));
  }

  private placedNodes(ids: Json): Placement[] {
    const nodes = this.json.get('nodes');
    return ids.items().flatMap((id) => this.placedNode(id.itemOf(nodes)));
  }

  private placedNode(node: Json): Placement[] {
    if (node.get('extensions').get(VISIBILITY).get('visible').is(false)) {
      this.seen.hidden++;
      return [];
    }
    const made = this.made.get(node.path) ?? {
      name: node.get('name').text.trim(),
      place: node.path,
      children: () => [...this.placedMesh(node), ...this.placedNodes(node.get('children'))],
    };
    this.made.set(node.path, made);
    return [placedOnce(made, transformOf(node))];
  }

  private placedMesh(node: Json): Placement[] {
    if (!node.get('mesh').exists) return [];
    const mesh = this.meshOf(node.get('mesh').itemOf(this.json.get('meshes')), !node.get('name').text.trim());
    if (node.get('skin').exists) {
      // By the specification only the joints place a skinned mesh.
      this.seen.skins++;
      return [placedOnce({ name: '', detached: true, children: () => [placedOnce(mesh)] })];
    }
    const attributes = node.get('extensions').get(INSTANCING).get('attributes');
    return [attributes.keys().length > 0 ? this.instances(mesh, attributes) : placedOnce(mesh)];
  }

  private instances(mesh: SceneNode, attributes: Json): Placement {
    const columns = Object.entries({ TRANSLATION: NO_MOVE, ROTATION: NO_TURN, SCALE: NO_SCALE }).map(([key, usual]) => {
      const index = attributes.get(key);
      return {
        usual,
        accessor: index.exists ? this.accessors.open(index, usual === NO_TURN ? 'VEC4' : 'VEC3') : undefined,
      };
    });
    const counts = new Set(columns.flatMap(({ accessor }) => accessor?.count ?? []));
    if (counts.size > 1) attributes.refuse(malformed('Its accessors differ in their number of instances.'));
    const transformOf = (copy: number): Affine => {
      const [move, turn, scale] = columns.map(
        ({ usual, accessor }) => accessor?.values().subarray(usual.length * copy, usual.length * (copy + 1)) ?? usual,
      );
      return finite(fromTrs(move, turn, scale), attributes);
    };
    return { node: mesh, copies: [...counts][0] ?? 1, transformOf };
  }

  /** The node's name comes first, since several nodes may share one mesh. */
  private meshOf(mesh: Json, named: boolean): SceneNode {
    const key = named ? `${mesh.path}.name` : mesh.path;
    const made =
      this.made.get(key) ??
      (named ? { ...this.meshOf(mesh, false), name: mesh.get('name').text.trim() } : this.newMesh(mesh));
    this.made.set(key, made);
    return made;
  }

  private newMesh(mesh: Json): SceneNode {
    const primitives = mesh.get('primitives').items();
    if (primitives.some((primitive) => primitive.get('targets').length > 0)) this.seen.morphs++;
    const shapes = primitives.flatMap((primitive) => this.shapeOf(primitive) ?? []);
    return { name: '', place: mesh.path, shapes };
  }

  private shapeOf(primitive: Json): Shape | undefined {
    const attributes = primitive.get('attributes');
    const [position, indices] = [attributes.get('POSITION'), primitive.get('indices')];
    if (!position.exists) return undefined;
    if (!position.itemOf(this.json.get('accessors')).get('bufferView').exists) refuseIfCompressed(primitive);
    for (const loss of attributes.keys().map(lossOf)) if (loss) this.dropped.add(loss);
    if (primitive.get('material').exists) this.dropped.add(MATERIALS);
    const vertices = this.accessors.open(position, 'VEC3');
    const shape = primitiveShape(
      primitive,
      vertices,
      indices.exists ? this.accessors.open(indices, 'SCALAR') : undefined,
    );
    if (shape.triangles === 0) this.seen.others++;
    return shape;
  }

  private warnings({ mesh }: Pick<MeshContent, 'mesh'>): Warning[] {
    const { skins, morphs, hidden, others } = this.seen;
    const scenes = this.json.get('scenes').length;
    const warnings: Warning[] = [];
    const warn = (code: string, message: string): number => warnings.push({ code, message });
    const apply = 'To get another pose, apply it before exporting.';
    if (skins > 0)
      warn(
        'unposed-meshes',
        `Read ${counted(skins, 'skinned mesh', 'skinned meshes')} as stored, without the joints' transforms. ${apply}`,
      );
    if (morphs > 0)
      warn('unposed-meshes', `Read ${counted(morphs, 'mesh', 'meshes')} without the morph targets. ${apply}`);
    if (hidden > 0) warn('skipped-elements', `Left out ${counted(hidden, 'hidden node')}.`);
    if (scenes > 1) warn('skipped-elements', `Read only the default one of ${counted(scenes, 'scene')}.`);
    if (others > 0 && mesh.triangles.length > 0)
      warnings.push(leftOutWarning([counted(others, 'set of points or lines', 'sets of points or lines')]));
    if (mesh.positions.length === 0 && this.json.get('meshes').length + this.json.get('nodes').length > 0)
      warn('no-geometry', 'The scene places no geometry, so the mesh is empty.');
    return warnings;
  }
}

export const gltfReader: Reader = {
  recognise(source) {
    if (isGlb(source)) return 'certain';
    if (!/^\s*\{/.test(source.head)) return 'no';
    return TOP_LEVEL_KEY.test(source.head) ? 'likely' : 'possible';
  },
  read: (source) => new GltfReader(source).read(),
};
