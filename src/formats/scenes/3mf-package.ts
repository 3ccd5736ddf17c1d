/** The parts of a 3MF package, by the Open Packaging Conventions. */
import { EXPORT_AGAIN, type Fault, type Source } from '../source';
import { readXml, type XmlHandlers } from '../xml';
import { MODEL_RELATIONSHIP, RELATIONSHIPS_PART, USUAL_ROOT_PART } from './3mf-schema';
import { percentDecoded, shownPath } from './uri';
import { ZipArchive, type ZipEntry } from './zip';

/** Part names are compared without case. Programs differ in whether they escape them, and in their slashes. */
function keyOf(path: string): string {
  const steps = percentDecoded(path.trim()).toLowerCase().split(/[/\\]/);
  return steps.filter((step) => step !== '' && step !== '.').join('/');
}

export function missingPart(path: string): Fault {
  return { code: 'missing-file', reason: `The package lacks the part "${shownPath(path)}".`, remedy: EXPORT_AGAIN };
}

export function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

export class Package {
  private readonly archive: ZipArchive;
  private readonly parts: Map<string, ZipEntry>;

  constructor(private readonly source: Source) {
    this.archive = new ZipArchive(source);
    this.parts = new Map(this.archive.entries.map((entry) => [keyOf(entry.name), entry]));
  }

  find(path: string): ZipEntry | undefined {
    return this.parts.get(keyOf(path));
  }

  hasPartEnding(suffix: string): boolean {
    return [...this.parts.keys()].some((key) => key.endsWith(suffix));
  }

  readXml(part: ZipEntry, handlers: XmlHandlers): void {
    readXml(this.source, this.archive.unpack(part), handlers, shownPath(part.name));
  }

  /** The model that the relationships name, or the one in the usual place if they name none. */
  rootPart(): ZipEntry {
    const relationships = this.find(RELATIONSHIPS_PART);
    let target: string | undefined;
    if (relationships) {
      this.readXml(relationships, {
        open(name, { Type, Target }) {
          if (localName(name) === 'Relationship' && Type?.trim().toLowerCase() === MODEL_RELATIONSHIP)
            target ??= Target;
        },
      });
    }
    const path = target ?? USUAL_ROOT_PART;
    return this.find(path) ?? this.source.refuse(missingPart(path), RELATIONSHIPS_PART);
  }
}
