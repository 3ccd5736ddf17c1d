export { readXml, STOP, type XmlAttributes, type XmlHandlers, type XmlPlace } from './read-xml';
export { xmlText } from './xml-text';
