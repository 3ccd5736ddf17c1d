/** One model part of a 3MF package: its objects and its build list, with references left unresolved. */
import type { SurfaceMesh } from '../../geometry/mesh/surface-mesh';
import { counted } from '../../geometry/runtime/problems';
import type { Part } from '../format';
import { LIMITS, tooMany } from '../limits';
import { COLOURS, MATERIALS, MeshBuilder, TEXTURE_COORDINATES } from '../mesh-builder';
import { badIndex, malformed, notFinite } from '../source';
import { quoted, wordFault } from '../text/scanner';
import type { XmlAttributes, XmlHandlers, XmlPlace } from '../xml';
import { localName } from './3mf-package';
import { CORE, DEFAULT_UNIT, MATERIAL, PRODUCTION, TRIANGLE_SETS, type Unit, unitCalled } from './3mf-schema';
import { type Affine, IDENTITY } from './affine';

/** A build item or a component. */
export interface Reference {
  id: number;
  /** Of the part that has the object, if it is another. */
  path?: string;
  transform: Affine;
}

export interface ModelObject {
  id: number;
  name: string;
  type: string;
  mesh?: SurfaceMesh;
  /** They may overlap. */
  triangleSets: Part[];
  components?: Reference[];
  /** Each entry's text, by its name. */
  metadata: Map<string, string>;
  /** The name of an extension's element that gives it a shape. */
  otherShape?: string;
}

/** The extensions that are understood, or that leave the shape alone. */
const HARMLESS_EXTENSIONS = [CORE, PRODUCTION, TRIANGLE_SETS, MATERIAL];
const OTHER_SHAPES = ['beamlattice', 'booleanshape', 'displacementmesh', 'levelset'];

const PROPERTY_GROUPS = new Map([
  ['basematerials', MATERIALS],
  ['compositematerials', MATERIALS],
  ['multiproperties', MATERIALS],
  ['colorgroup', COLOURS],
  ['texture2dgroup', TEXTURE_COORDINATES],
]);

/** The elements that are read, by the one they stand in. Any other is skipped with its content. */
const CHILDREN = new Map<string, readonly string[]>([
  ['model', ['resources', 'build']],
  ['build', ['item']],
  ['resources', ['object']],
  ['object', ['mesh', 'components', 'metadatagroup']],
  ['metadatagroup', ['metadata']],
  ['components', ['component']],
  ['mesh', ['vertices', 'triangles', 'trianglesets']],
  ['vertices', ['vertex']],
  ['triangles', ['triangle']],
  ['trianglesets', ['triangleset']],
  ['triangleset', ['ref', 'refrange']],
]);
const SKIPPED = '';

const DECIMAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;
const WHOLE_NUMBER = /^\s*\+?\d+\s*$/;

function checkedNumber(text: string | undefined, form: RegExp, what: string, place: XmlPlace): number {
  if (text === undefined) place.refuse(malformed(`The element lacks ${what}.`));
  if (!form.test(text)) place.refuse(wordFault(quoted(text.trim()), what));
  const value = Number(text);
  return Number.isFinite(value) ? value : place.refuse(notFinite(quoted(text)));
}

export function wholeNumber(text: string | undefined, what: string, place: XmlPlace): number {
  return checkedNumber(text, WHOLE_NUMBER, what, place);
}

function coordinate(text: string | undefined, place: XmlPlace): number {
  return checkedNumber(text, DECIMAL, 'a coordinate', place);
}

function transformOf(text: string | undefined, place: XmlPlace): Affine {
  if (!text?.trim()) return IDENTITY;
  const entries = text.trim().split(/\s+/, IDENTITY.length + 1);
  if (entries.length !== IDENTITY.length) place.refuse(malformed('A transform does not have twelve numbers.'));
  return entries.map((entry) => checkedNumber(entry, DECIMAL, 'a number of a transform', place));
}

function newObject(id: number, name = '', type = 'model'): ModelObject {
  return { id, name: name.trim(), type: type.trim().toLowerCase(), triangleSets: [], metadata: new Map() };
}

export class Model implements XmlHandlers {
  unit: Unit = DEFAULT_UNIT;
  readonly objects = new Map<number, ModelObject>();
  readonly build: Reference[] = [];
  /** By prefix. The default namespace has the empty one. */
  private readonly namespaces = new Map<string, string | undefined>();
  private ownNamespace?: string;
  private readonly openElements: string[] = [];
  private object = newObject(0);
  private builder = new MeshBuilder(0, 0);
  /** Of the open triangle set or metadata entry. */
  private entryName = '';
  private records = 0;

  constructor(private readonly dropped: Set<string>) {}

  open(name: string, attributes: XmlAttributes, place: XmlPlace): void {
    const parent = this.openElements.at(-1);
    const isBulk = (name === 'vertex' && parent === 'vertices') || (name === 'triangle' && parent === 'triangles');
    const element = isBulk ? name : this.identify(name, attributes, parent);
    this.openElements.push(element);
    if (element === 'vertex') {
      const { x, y, z } = attributes;
      this.builder.addVertex(coordinate(x, place), coordinate(y, place), coordinate(z, place));
    } else if (element === 'triangle') this.addTriangle(attributes, place);
    else if (parent === undefined) this.openModel(element, attributes, place);
    else if (element !== SKIPPED) this.openRecord(element, attributes, place);
  }

  text(chunk: string): void {
    if (this.openElements.at(-1) !== 'metadata') return;
    const { metadata } = this.object;
    metadata.set(this.entryName, quoted((metadata.get(this.entryName) ?? '') + chunk.trim()));
  }

  close(): void {
    if (this.openElements.pop() === 'mesh') this.object.mesh = this.builder.finish().mesh;
  }

  /** The element's name without its prefix, if it is one to read. */
  private identify(name: string, attributes: XmlAttributes, parent: string | undefined): string {
    if (parent === SKIPPED) return SKIPPED;
    const local = localName(name);
    const prefix = name.slice(0, Math.max(name.indexOf(':'), 0));
    for (const key in attributes) if (key.startsWith('xmlns:')) this.namespaces.set(localName(key), attributes[key]);
    if (parent === undefined) this.namespaces.set('', attributes.xmlns);
    const namespace = (prefix === '' && attributes.xmlns) || this.namespaces.get(prefix);
    if (parent === undefined) {
      this.ownNamespace = namespace;
      return local;
    }
    const isOwn = namespace === this.ownNamespace || namespace === TRIANGLE_SETS;
    if (isOwn && CHILDREN.get(parent)?.includes(local)) return local;
    const group = PROPERTY_GROUPS.get(local);
    if (group) this.dropped.add(group);
    if ((parent === 'object' || parent === 'mesh') && OTHER_SHAPES.includes(local)) this.object.otherShape = local;
    return SKIPPED;
  }

  private openModel(element: string, { unit, requiredextensions }: XmlAttributes, place: XmlPlace): void {
    if (element !== 'model') place.refuse(malformed(`Found <${quoted(element)}> where <model> should be.`));
    if (unit?.trim()) this.unit = unitCalled(unit) ?? place.refuse(malformed(`"${quoted(unit)}" is not a 3MF unit.`));
    for (const prefix of requiredextensions?.match(/\S+/g) ?? []) {
      const namespace = this.namespaces.get(prefix) ?? prefix;
      if (HARMLESS_EXTENSIONS.includes(namespace)) continue;
      place.refuse({
        code: 'unsupported-variant',
        reason: `The model requires the 3MF extension "${quoted(namespace.replace(/^.*3dmanufacturing\/|^http:\/\//, ''))}", which may change its shape.`,
        remedy: 'Export it as a plain triangle mesh, without that extension.',
      });
    }
  }

  private openRecord(element: string, attributes: XmlAttributes, place: XmlPlace): void {
    const { object } = this;
    if (element === 'ref') this.addToSet(attributes.index, attributes.index, place);
    else if (element === 'refrange') this.addToSet(attributes.startindex, attributes.endindex, place);
    else if (element === 'mesh') this.builder = new MeshBuilder(0, 0, place);
    else if (element === 'components') object.components ??= [];
    else if (element === 'triangleset' || element === 'metadata') this.entryName = attributes.name?.trim() ?? '';
    else if (element === 'item') this.build.push(this.referenceOf(attributes, place));
    else if (element === 'component') object.components?.push(this.referenceOf(attributes, place));
    else if (element === 'object') this.openObject(attributes, place);
  }

  private countRecord(place: XmlPlace): void {
    if (++this.records > LIMITS.instances)
      place.refuse(tooMany('objects, references and triangle sets', this.records, LIMITS.instances));
  }

  private openObject({ id, name, type }: XmlAttributes, place: XmlPlace): void {
    this.countRecord(place);
    this.object = newObject(wholeNumber(id, 'an object id', place), name, type);
    if (this.objects.has(this.object.id)) place.refuse(malformed(`Two objects have the id ${this.object.id}.`));
    this.objects.set(this.object.id, this.object);
  }

  private referenceOf(attributes: XmlAttributes, place: XmlPlace): Reference {
    this.countRecord(place);
    const pathKey = Object.keys(attributes).find((key) => key.endsWith(':path') && this.isProduction(key));
    return {
      id: wholeNumber(attributes.objectid, 'an object id', place),
      path: (pathKey && attributes[pathKey]) || undefined,
      transform: transformOf(attributes.transform, place),
    };
  }

  /** An undeclared prefix counts too: ignoring the path would pick the wrong object. */
  private isProduction(key: string): boolean {
    return (this.namespaces.get(key.slice(0, key.indexOf(':'))) ?? PRODUCTION) === PRODUCTION;
  }

  private addTriangle(attributes: XmlAttributes, place: XmlPlace): void {
    this.addCorner(attributes.v1, place);
    this.addCorner(attributes.v2, place);
    this.addCorner(attributes.v3, place);
    this.builder.endFace();
    if (attributes.paint_color || attributes['slic3rpe:mmu_segmentation']) this.dropped.add(COLOURS);
  }

  private addCorner(text: string | undefined, place: XmlPlace): void {
    const index = wholeNumber(text, 'a vertex index', place);
    if (index >= this.builder.vertexCount) {
      const held = counted(this.builder.vertexCount, 'vertex', 'vertices');
      place.refuse(badIndex(`A triangle names vertex ${index}, but its object has ${held}, counted from 0.`));
    }
    this.builder.addCorner(index);
  }

  private addToSet(firstText: string | undefined, lastText: string | undefined, place: XmlPlace): void {
    const [first, last] = [firstText, lastText].map((text) => wholeNumber(text, 'a triangle index', place));
    const previous = this.object.triangleSets.at(-1);
    if (previous?.name === this.entryName && previous.firstTriangle + previous.triangleCount === first) {
      previous.triangleCount = Math.max(previous.triangleCount, last + 1 - previous.firstTriangle);
    } else if (this.entryName) {
      this.countRecord(place);
      this.object.triangleSets.push({ name: this.entryName, firstTriangle: first, triangleCount: last + 1 - first });
    }
  }
}
