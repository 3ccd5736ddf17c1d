/** The numbers that the glTF 2.0 specification fixes. */

/** "glTF", "JSON" and "BIN\0" as little-endian words. */
export const GLB_MAGIC = 0x46546c67;
export const JSON_CHUNK = 0x4e4f534a;
export const BINARY_CHUNK = 0x004e4942;
export const GLB_HEADER_BYTES = 12;
export const CHUNK_HEADER_BYTES = 8;

export const BYTE = 5120;
export const UNSIGNED_BYTE = 5121;
export const SHORT = 5122;
export const UNSIGNED_SHORT = 5123;
export const UNSIGNED_INT = 5125;
export const FLOAT = 5126;

export const POINTS = 0;
export const LINES = 1;
export const LINE_LOOP = 2;
export const LINE_STRIP = 3;
export const TRIANGLES = 4;
export const TRIANGLE_STRIP = 5;
export const TRIANGLE_FAN = 6;

export const VERTEX_TARGET = 34962;
export const INDEX_TARGET = 34963;
