/** The elements of a VTK XML file. The arrays stay where they are, as ranges of bytes. */
import { tooMany } from '../limits';
import { cutOff, malformed, type Source } from '../source';
import { Scanner } from '../text/scanner';
import { readXml, STOP } from '../xml';
import { quotedName, type Refuse } from './dataset';

const MOST_ELEMENTS = 2_000_000;
const TAG_START = 60;
const UNDERSCORE = 95;
const SPACE = 32;

export interface Range {
  start: number;
  end: number;
}

/** Names of elements and attributes are in lower case. */
export class Element {
  readonly children: Element[] = [];
  /** Of an array: its text, which child elements may interrupt. */
  readonly texts: Range[] = [];
  at = 0;

  constructor(
    private readonly source: Source,
    readonly name: string,
    private readonly attributes: Map<string, string | undefined>,
  ) {}

  readonly refuse: Refuse = (fault) => new Scanner(this.source).refuse(fault, this.at);

  get isArray(): boolean {
    return this.name === 'dataarray' || this.name === 'array';
  }

  get arrays(): Element[] {
    return this.children.filter((child) => child.isArray);
  }

  child(name: string): Element | undefined {
    return this.children.find((child) => child.name === name.toLowerCase());
  }

  /** Users' text; empty if there is no such attribute. */
  text(attribute: string): string {
    return this.attributes.get(attribute.toLowerCase()) ?? '';
  }

  keyword(attribute: string): string {
    return this.text(attribute).trim().toLowerCase();
  }

  /** Without a fallback, the attribute must be there. */
  numbers(attribute: string, count: number, fallback?: number[]): number[] {
    const text = this.keyword(attribute);
    if (text === '') return fallback ?? this.refuse(malformed(`The attribute ${attribute} is missing.`));
    const numbers = text.split(/\s+/, count + 1).map((word) => Number(word.replace('d', 'e')));
    if (numbers.length === count && numbers.every(Number.isFinite)) return numbers;
    const wanted = count === 1 ? 'a number' : `${count} numbers with decimal points`;
    return this.refuse(malformed(`${attribute} is ${quotedName(text)}, which is not ${wanted}.`));
  }

  count(attribute: string, fallback?: number): number {
    const [count] = this.numbers(attribute, 1, fallback === undefined ? undefined : [fallback]);
    if (Number.isSafeInteger(count) && count >= 0) return count;
    return this.refuse(malformed(`${attribute} is ${count}, which is not a count.`));
  }
}

export interface XmlTree {
  root: Element;
  /** Where the offsets of appended arrays count from. */
  appendedStart?: number;
}

function afterBlanks(bytes: Uint8Array, start: number): number {
  let at = start;
  while (bytes[at] <= SPACE) at++;
  return at;
}

/** Stops at the appended data, which need not be XML. */
export function readTree(source: Source): XmlTree {
  const bytes = source.text;
  const document = new Element(source, '', new Map());
  const open = [document];
  let elements = 0;
  let appendedStart: number | undefined;
  readXml(source, bytes, {
    open(name, attributes, place) {
      if (++elements > MOST_ELEMENTS) place.refuse(tooMany('XML elements', elements, MOST_ELEMENTS));
      const entries = Object.entries(attributes).map(([key, value]) => [key.toLowerCase(), value] as const);
      const element = new Element(source, name.toLowerCase(), new Map(entries));
      open[open.length - 1].children.push(element);
      open.push(element);
    },
    close: () => open.pop(),
    skip(at) {
      const element = open[open.length - 1];
      (element.children.at(-1) ?? element).at ||= at;
      const start = afterBlanks(bytes, at);
      if (element.name === 'appendeddata') {
        if (bytes[start] === UNDERSCORE) appendedStart = start + 1;
        return STOP;
      }
      if (open.length === 1 && elements > 0) return STOP;
      if (!element.isArray) return at;
      const end = bytes.indexOf(TAG_START, start);
      if (end < 0) element.refuse(cutOff(`The file ends within the array ${quotedName(element.text('Name'))}.`));
      if (end > start) element.texts.push({ start, end });
      return end;
    },
  });
  return { root: document.children[0], appendedStart };
}
