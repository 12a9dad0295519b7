// The other end of packets.py.

const ARRAYS = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
};
const decoder = new TextDecoder();

export function unpack(bytes) {
  const bodyStart = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  return JSON.parse(decoder.decode(bytes.subarray(4, bodyStart)), (_, value) => {
    if (!value?.dtype) return value;
    const start = bytes.byteOffset + bodyStart;
    return new ARRAYS[value.dtype](bytes.buffer.slice(start + value.start, start + value.stop));
  });
}

export function textAt({ starts, utf8 }, index) {
  return decoder.decode(utf8.subarray(starts[index], starts[index + 1]));
}

// A set of vertices is one bit for each, or null when it is empty.

export function has(bits, vertex) {
  return bits !== null && ((bits[vertex >> 3] >> (vertex & 7)) & 1) === 1;
}

export function members(bits) {
  const vertices = [];
  for (let vertex = 0; vertex < 8 * (bits?.length ?? 0); vertex++) {
    if (has(bits, vertex)) vertices.push(vertex);
  }
  return vertices;
}

export function setWhere(nVertices, isMember) {
  let bits = null;
  for (let vertex = 0; vertex < nVertices; vertex++) {
    if (!isMember(vertex)) continue;
    bits ??= new Uint8Array(Math.ceil(nVertices / 8));
    bits[vertex >> 3] |= 1 << (vertex & 7);
  }
  return bits;
}

export function encoded(bits) {
  return btoa(Array.from(bits ?? [], (byte) => String.fromCharCode(byte)).join(""));
}
