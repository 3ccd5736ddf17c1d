/** Lists of vertices. List i has `corners[starts[i]]` up to, but without, `corners[starts[i + 1]]`. */
export interface Polygons {
  starts: Uint32Array;
  corners: Uint32Array;
}
