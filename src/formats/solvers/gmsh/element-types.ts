/** Gmsh's element types. Whatever the order, an element's first nodes are its corners. */
import type { CellShape } from '../../../geometry/cells/cell-builder';

export interface ElementFamily {
  dimension: number;
  corners: number;
  /** The number of the type that has only the corners. */
  linearType: number;
  shape?: CellShape;
}

export interface ElementType extends ElementFamily {
  nodes: number;
}

/** Each family with "type:nodes" for its higher orders, complete and incomplete. */
const FAMILIES: [ElementFamily, string][] = [
  [{ dimension: 0, corners: 1, linearType: 15 }, ''],
  [{ dimension: 1, corners: 2, linearType: 1 }, '8:3 26:4 27:5 28:6 62:7 63:8 64:9 65:10 66:11'],
  [
    { dimension: 2, corners: 3, linearType: 2 },
    '9:6 20:9 21:10 22:12 23:15 24:15 25:21 42:28 43:36 44:45 45:55 46:66 52:18 53:21 54:24 55:27 56:30',
  ],
  [
    { dimension: 2, corners: 4, linearType: 3 },
    '10:9 16:8 36:16 37:25 38:36 39:12 40:16 41:20 47:49 48:64 49:81 50:100 51:121 57:24 58:28 59:32 60:36 61:40',
  ],
  [
    { dimension: 3, corners: 4, linearType: 4, shape: 'tetrahedron' },
    '11:10 29:20 30:35 31:56 32:22 33:28 71:84 72:120 73:165 74:220 75:286 79:34 80:40 81:46 82:52 83:58 137:16',
  ],
  [
    { dimension: 3, corners: 8, linearType: 5, shape: 'hexahedron' },
    '12:27 17:20 92:64 93:125 94:216 95:343 96:512 97:729 98:1000 99:32 100:44 101:56 102:68 103:80 104:92 105:104',
  ],
  [
    { dimension: 3, corners: 6, linearType: 6, shape: 'wedge' },
    '13:18 18:15 90:40 91:75 106:126 107:196 108:288 109:405 110:550 111:24 112:33 113:42 114:51 115:60 116:69 117:78',
  ],
  [
    { dimension: 3, corners: 5, linearType: 7, shape: 'pyramid' },
    '14:14 19:13 118:30 119:55 120:91 121:140 122:204 123:285 124:385 125:21 126:29 127:37 128:45 129:53 130:61 131:69',
  ],
];

/** By the type's number. */
export const ELEMENT_TYPES: readonly (ElementType | undefined)[] = (() => {
  const types: ElementType[] = [];
  for (const [family, higher] of FAMILIES) {
    types[family.linearType] = { ...family, nodes: family.corners };
    for (const [, type, nodes] of higher.matchAll(/(\d+):(\d+)/g))
      types[Number(type)] = { ...family, nodes: Number(nodes) };
  }
  return types;
})();

/** Undefined if Gmsh has no such element. Within a dimension, the number of corners tells the families apart. */
export function familyOf(dimension: number, corners: number): ElementFamily | undefined {
  for (const [family] of FAMILIES) if (family.dimension === dimension && family.corners === corners) return family;
  return undefined;
}

/** A wedge's triangles run the other way round in Gmsh than in VTK. Turns the one at `at` into the other. */
export function mirrorWedge(corners: Int32Array | Uint32Array, at: number): void {
  corners.subarray(at + 1, at + 3).reverse();
  corners.subarray(at + 4, at + 6).reverse();
}
