// JSON with typed arrays beside it: the text's length in four bytes, the text, then each array on a multiple of eight.

const KINDS = { Int32Array, Float64Array };
const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8;

export function pack(value: unknown): Uint8Array {
  const arrays: [offset: number, bytes: Uint8Array][] = [];
  let size = 0;
  const json = JSON.stringify(value, (_, item) => {
    if (!(item instanceof Int32Array || item instanceof Float64Array)) return item;
    const reference = { "\0": [item.constructor.name, size, item.length] };
    arrays.push([size, new Uint8Array(item.buffer, item.byteOffset, item.byteLength)]);
    size += aligned(item.byteLength);
    return reference;
  });
  const text = new TextEncoder().encode(json);
  const start = aligned(4 + text.length);
  const packed = new Uint8Array(start + size);
  new DataView(packed.buffer).setUint32(0, text.length, true);
  packed.set(text, 4);
  for (const [offset, bytes] of arrays) packed.set(bytes, start + offset);
  return packed;
}

/** The arrays share the buffer. */
export function unpack<Value>(buffer: ArrayBuffer): Value {
  const length = new DataView(buffer).getUint32(0, true);
  return JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)), (_, item) => {
    if (!item?.["\0"]) return item;
    const [kind, offset, count]: [keyof typeof KINDS, number, number] = item["\0"];
    return new KINDS[kind](buffer, aligned(4 + length) + offset, count);
  });
}
