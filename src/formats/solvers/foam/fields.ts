/** The values of a field file on cells or points. Those on patches are not read. */
import type { Field } from '../../../geometry/cells/cell-mesh';
import { counted } from '../../../geometry/runtime/problems';
import { LIMITS } from '../../limits';
import { malformed } from '../../source';
import { fieldValue } from '../field-value';
import { type Entry, entriesUpTo, type FoamFile } from './dictionary';
import { DOLLAR, END, type FoamLexer } from './lexer';
import { ITEM_TYPES, type ItemType, ListReader, takeListType } from './lists';

const HASH = 35;
const FIELD_CLASS = /^(vol|point|surface)(scalar|vector|sphericaltensor|symmtensor|tensor)field(::\w*internal\w*)?$/;
const CONDITION = /^#(if|ifeq)$/;
/** Directives that define no entries. */
const HARMLESS = /^#(inputMode|message)$/;
const EXPAND = 'Write the values out, as "foamDictionary -expand" does.';

/** OpenFOAM has a symmetric tensor as xx xy xz yy yz zz. Cell meshes have it as VTK does: xx yy zz xy yz xz. */
export const SYMMETRIC_TENSOR_PLACES = [0, 3, 5, 1, 4, 2];

export interface FieldClass {
  on: 'vol' | 'point' | 'surface';
  type: ItemType;
  /** The entry that holds the values. */
  keyword: string;
}

export function fieldClassOf({ className }: FoamFile): FieldClass | undefined {
  const [, on, type, internal] = FIELD_CLASS.exec(className) ?? [];
  if (!on) return undefined;
  return {
    on: on as FieldClass['on'],
    type: ITEM_TYPES.get(type) as ItemType,
    keyword: internal ? 'value' : 'internalField',
  };
}

/** Reads values that may be `$macros` of entries earlier in the same file. */
export class Expander {
  /** The top-level entries that the value being read can see. */
  private visible: number;
  private expansions = 0;

  constructor(
    private readonly lexer: FoamLexer,
    private readonly entries: Entry[],
  ) {
    this.visible = entries.length - 1;
  }

  /** Calls `read` with the lexer at the value here, or at the value that the macro here stands for. */
  expanded<Value>(read: () => Value): Value {
    const { lexer } = this;
    const byte = lexer.peek();
    if (byte === HASH) this.refuse(`The value is computed by ${lexer.name()}, which is never run.`);
    if (byte !== DOLLAR) return read();
    const { visible } = this;
    const { valueStart } = this.resolve(lexer.name());
    if (++this.expansions > LIMITS.nesting) this.refuse(`Its values use more than ${LIMITS.nesting} macros.`);
    const after = lexer.at;
    lexer.at = valueStart;
    const value = this.expanded(read);
    lexer.at = after;
    this.visible = visible;
    return value;
  }

  /** `$name`, `${name}`, or a path into dictionaries such as `$:inlet.speed` or `$!inlet/speed`. */
  private resolve(macro: string): Entry {
    const name = macro.replace(/^\$\{?[:!/]?|\}$/g, '');
    const visible = this.entries.slice(0, this.visible);
    const [first, ...rest] = visible.some(({ keyword }) => keyword === name) ? [name] : name.split(/[./]/);
    const index = visible.findLastIndex(({ keyword }) => keyword === first);
    const directive = visible.slice(index + 1).findLast(({ keyword }) => keyword[0] === '#' && !HARMLESS.test(keyword));
    if (directive) this.refuse(`${macro} depends on ${directive.keyword}, which is not followed.`);
    let entry: Entry | undefined = visible[index];
    for (const step of rest) entry = entry?.entries?.findLast(({ keyword }) => keyword === step);
    this.visible = index;
    return entry ?? this.refuse(`${macro} is not defined before it is used.`);
  }

  private refuse(reason: string): never {
    this.lexer.refuse(malformed(reason, EXPAND));
  }
}

/** The entries up to the one with the values. The boundary conditions after it may hold anything. */
export function entriesThrough(lexer: FoamLexer, keyword: string): Entry[] {
  const entries: Entry[] = [];
  for (const entry of entriesUpTo(lexer, END)) {
    if (CONDITION.test(entry.keyword))
      lexer.refuse(malformed(`It depends on ${entry.keyword}, which is not evaluated.`, EXPAND), entry.start);
    entries.push(entry);
    if (entry.keyword.toLowerCase() === keyword.toLowerCase()) return entries;
  }
  lexer.refuse(malformed(`It has no ${keyword} of its own.`, EXPAND));
}

function inVtkOrder(values: Float64Array): Float64Array {
  return values.map((_, i) => values[i - (i % 6) + SYMMETRIC_TENSOR_PLACES[i % 6]]);
}

/** Throws a Refusal if the file does not give `count` values as they stand. */
export function readField({ lexer }: FoamFile, { on, type, keyword }: FieldClass, name: string, count: number): Field {
  const entries = entriesThrough(lexer, keyword);
  const macros = new Expander(lexer, entries);
  const plainNumber = (): number => fieldValue(lexer);
  const reader = new ListReader<Float64Array>(lexer, type, new Float64Array(0), () => macros.expanded(plainNumber));
  const readList = (): void => {
    takeListType(lexer);
    const length = reader.readList(count);
    if (length === count) return;
    const reason = `It has ${counted(length, 'value')} for ${counted(count, on === 'vol' ? 'cell' : 'point')}.`;
    lexer.refuse(malformed(reason, 'It probably belongs to another mesh.'), entries.at(-1)?.start);
  };
  lexer.at = (entries.at(-1) as Entry).valueStart;
  macros.expanded(() => {
    if (lexer.accept('nonuniform')) macros.expanded(readList);
    else if (lexer.accept('uniform')) macros.expanded(() => reader.readRepeated(count));
    else lexer.refuseWord('"uniform" or "nonuniform"');
  });
  const values = reader.finish();
  return { name, components: type.components, values: type.components === 6 ? inVtkOrder(values) : values };
}
