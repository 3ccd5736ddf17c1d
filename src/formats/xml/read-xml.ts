/** XML as a stream of events. No entity but XML's own five is expanded, and nothing outside the bytes is read. */
import { SaxesParser } from 'saxes';
import { LIMITS, tooMany } from '../limits';
import { cutOff, EXPORT_AGAIN, type Fault, malformed, type Source } from '../source';
import { singleByteText, toByteText } from '../text/encoding';
import { Scanner } from '../text/scanner';

const CHUNK_BYTES = 1 << 16;
/** The parser holds a tag, a comment or a text as one string. */
const LONGEST_ITEM = 1 << 26;
const TAG_END = 62;
const SPACE = 32;
const DECLARATION = /^<\?xml\s[^>]*\?>/i;
const DECLARED_ENCODING = /\sencoding\s*=\s*["']([\w.-]+)["']/i;

/** What `skip` returns to leave the rest unread. */
export const STOP = Number.POSITIVE_INFINITY;

/** By name as written, prefix included. It has no prototype. */
export type XmlAttributes = Record<string, string | undefined>;

/** Where the parser is at the time of the call. */
export interface XmlPlace {
  refuse(fault: Fault): never;
}

/** Names are as written, prefix included. */
export interface XmlHandlers {
  open(name: string, attributes: XmlAttributes, place: XmlPlace): void;
  /** An element's text may come in several chunks. */
  text?(chunk: string): void;
  close?(name: string, place: XmlPlace): void;
  /**
   * For content that is too long for a string, or is not XML. It is called after each tag or comment with the offset
   * that follows it, and returns the offset at which the XML goes on. Offsets count in `toByteText(bytes)`.
   */
  skip?(at: number): number;
}

/** What the declaration names, if that is a code page. Else UTF-8, and the commonest code page where that fails. */
function chunkDecoder(declaration: string): (chunk: Uint8Array) => string {
  const utf8 = new TextDecoder('utf-8', { fatal: true });
  let codePage = new TextDecoder('windows-1252');
  const declared = DECLARED_ENCODING.exec(declaration)?.[1];
  if (declared && !/^(utf|ucs|unicode|(us-)?ascii)/i.test(declared)) {
    try {
      codePage = new TextDecoder(declared);
    } catch {
      // An unknown label changes nothing but the letters of names.
    }
  }
  return (chunk) => {
    try {
      return utf8.decode(chunk);
    } catch {
      return codePage.decode(chunk);
    }
  };
}

class XmlReader implements XmlPlace {
  private readonly parser = new SaxesParser();
  private chunkStart = 0;
  private chunkLine = 1;
  private depth = 0;
  private endedItem = false;
  private atEnd = false;

  constructor(
    private readonly source: Source,
    private readonly bytes: Uint8Array,
    private readonly handlers: XmlHandlers,
    private readonly part?: string,
  ) {
    const { parser } = this;
    parser.on('opentag', ({ name, attributes }) => {
      if (++this.depth > LIMITS.nesting) this.refuse(tooMany('levels of XML elements', this.depth, LIMITS.nesting));
      this.endedItem = true;
      handlers.open(name, attributes, this);
    });
    parser.on('closetag', ({ name }) => {
      this.depth--;
      this.endedItem = true;
      handlers.close?.(name, this);
    });
    parser.on('comment', () => {
      this.endedItem = true;
    });
    parser.on('error', ({ message }) => this.refuse(this.faultOf(message)));
    if (handlers.text) {
      parser.on('text', (chunk) => handlers.text?.(chunk));
      parser.on('cdata', (chunk) => handlers.text?.(chunk));
    }
  }

  read(): void {
    const { bytes, parser, handlers } = this;
    let at = 0;
    while (bytes[at] <= SPACE) at++;
    // The parser is stricter about the declaration than the programs that write it.
    const declaration = DECLARATION.exec(singleByteText(bytes.subarray(at, at + 256)))?.[0] ?? '';
    const decode = chunkDecoder(declaration);
    at += declaration.length;
    for (let itemStart = at; at < bytes.length; ) {
      this.chunkStart = at;
      this.chunkLine = parser.line;
      // A chunk that ends with ">" splits no character.
      const end = bytes.indexOf(TAG_END, handlers.skip ? at : at + CHUNK_BYTES) + 1 || bytes.length;
      if (end - itemStart > LONGEST_ITEM) this.refuse(tooMany('bytes in one XML item', end - itemStart, LONGEST_ITEM));
      this.endedItem = false;
      // A copy, since a decoder may refuse shared memory.
      parser.write(decode(bytes.slice(at, end)));
      at = end;
      if (this.endedItem) itemStart = at = handlers.skip?.(end) ?? end;
    }
    if (at === STOP) return;
    this.atEnd = true;
    parser.close();
  }

  refuse(fault: Fault): never {
    const place = new Scanner(this.source, this.bytes).place(this.atEnd ? this.bytes.length : this.chunkStart);
    // The parser has not seen what was skipped, so its count holds only within a chunk.
    const line = Number(place.replace('line ', '')) + (this.atEnd ? 0 : this.parser.line - this.chunkLine);
    this.source.refuse(fault, `${this.part ? `${this.part}, ` : ''}line ${line}`);
  }

  private faultOf(message: string): Fault {
    const cause = message
      .replace(/^\d+:\d+: |\.$/g, '')
      .replace(/\p{C}/gu, '?')
      .slice(0, 120);
    if (this.atEnd) return cutOff(`The XML ends early (${cause}).`);
    if (cause === 'undefined entity')
      return malformed('The XML uses an entity of its own, and those are never expanded.', EXPORT_AGAIN);
    return malformed(`The XML is not well-formed (${cause}).`);
  }
}

/** Throws a Refusal with the line, and with `part` if the bytes are a part of the file. */
export function readXml(source: Source, bytes: Uint8Array, handlers: XmlHandlers, part?: string): void {
  new XmlReader(source, toByteText(bytes), handlers, part).read();
}
