/** Slicers store helper volumes as ordinary meshes. Only their own settings tell these from the model. */
import type { Part } from '../format';
import { LIMITS, tooMany } from '../limits';
import type { XmlAttributes } from '../xml';
import { type ModelObject, wholeNumber } from './3mf-model';
import type { Package } from './3mf-package';

/** What a mesh is for, if it is not a piece of the model. */
export type Role = 'negative volume' | 'modifier' | 'support' | 'helper object';

export interface Volume {
  name: string;
  role?: Role;
}

export interface ObjectSettings {
  name: string;
  /** Bambu Studio's and OrcaSlicer's, by the id of the component's object. Several components may share that. */
  components: Map<number, Volume[]>;
  /** PrusaSlicer's. */
  runs: (Volume & Part)[];
}

const SETTINGS_PARTS = ['Metadata/model_settings.config', 'Metadata/Slic3r_PE_model.config'];

const ROLES = new Map<string | undefined, Role>([
  ['negative_part', 'negative volume'],
  ['modifier_part', 'modifier'],
  ['support_blocker', 'modifier'],
  ['support_enforcer', 'modifier'],
  ['NegativeVolume', 'negative volume'],
  ['ParameterModifier', 'modifier'],
  ['SupportBlocker', 'modifier'],
  ['SupportEnforcer', 'modifier'],
]);

const TYPE_ROLES = new Map<string, Role>([
  ['support', 'support'],
  ['solidsupport', 'support'],
  ['other', 'helper object'],
]);

const CURA_ROLES: [entry: string, role: Role][] = [
  ['cura:support_mesh', 'support'],
  ['cura:anti_overhang_mesh', 'modifier'],
  ['cura:infill_mesh', 'modifier'],
  ['cura:cutting_mesh', 'modifier'],
];

/** By the object's type, or by the settings that Cura keeps in it. */
export function ownRoleOf({ type, metadata }: ModelObject): Role | undefined {
  return CURA_ROLES.find(([entry]) => metadata.get(entry)?.toLowerCase() === 'true')?.[1] ?? TYPE_ROLES.get(type);
}

function applySetting(volume: Volume, { key, value = '' }: XmlAttributes): void {
  if (key === 'name') volume.name = value.trim();
  if (key === 'volume_type') volume.role = ROLES.get(value);
  if (key === 'modifier' && value === '1') volume.role ??= 'modifier';
}

/** By the ids of the root model's objects. */
export function readSlicerSettings(files: Package): Map<number, ObjectSettings> {
  const settings = new Map<number, ObjectSettings>();
  let object: ObjectSettings | undefined;
  let volume: Volume | undefined;
  let records = 0;
  for (const part of SETTINGS_PARTS.flatMap((path) => files.find(path) ?? [])) {
    if (part.size === 0) continue;
    files.readXml(part, {
      open(name, attributes, place) {
        if (name !== 'metadata' && ++records > LIMITS.instances)
          place.refuse(tooMany('slicer settings', records, LIMITS.instances));
        if (name === 'object') {
          const id = wholeNumber(attributes.id, 'an object id', place);
          object = settings.get(id) ?? { name: '', components: new Map(), runs: [] };
          settings.set(id, object);
        } else if (name === 'part' && object) {
          const id = wholeNumber(attributes.id, 'an object id', place);
          volume = { name: '', role: ROLES.get(attributes.subtype) };
          if (!object.components.get(id)?.push(volume)) object.components.set(id, [volume]);
        } else if (name === 'volume' && object) {
          const [first, last] = [attributes.firstid, attributes.lastid].map((id) => wholeNumber(id, 'an index', place));
          object.runs.push({ name: '', firstTriangle: first, triangleCount: last + 1 - first });
          volume = object.runs.at(-1);
        } else if (name === 'metadata') {
          if (volume) applySetting(volume, attributes);
          else if (object && attributes.key === 'name') object.name = attributes.value?.trim() ?? '';
        }
      },
      close(name) {
        if (name === 'object') object = undefined;
        if (name === 'part' || name === 'volume') volume = undefined;
      },
    });
  }
  return settings;
}
