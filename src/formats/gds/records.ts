/** A record's type in the high byte and the type of its data in the low, as the stream has them. */
export const RECORD = {
  HEADER: 0x0002,
  BGNLIB: 0x0102,
  LIBNAME: 0x0206,
  UNITS: 0x0305,
  ENDLIB: 0x0400,
  BGNSTR: 0x0502,
  STRNAME: 0x0606,
  ENDSTR: 0x0700,
  BOUNDARY: 0x0800,
  PATH: 0x0900,
  SREF: 0x0a00,
  AREF: 0x0b00,
  TEXT: 0x0c00,
  LAYER: 0x0d02,
  DATATYPE: 0x0e02,
  WIDTH: 0x0f03,
  XY: 0x1003,
  ENDEL: 0x1100,
  SNAME: 0x1206,
  COLROW: 0x1302,
  NODE: 0x1500,
  TEXTTYPE: 0x1602,
  PRESENTATION: 0x1701,
  STRING: 0x1906,
  STRANS: 0x1a01,
  MAG: 0x1b05,
  ANGLE: 0x1c05,
  PATHTYPE: 0x2102,
  PROPATTR: 0x2b02,
  PROPVALUE: 0x2c06,
  BOX: 0x2d00,
  BOXTYPE: 0x2e02,
  BGNEXTN: 0x3003,
  ENDEXTN: 0x3103,
} as const;

export const PATH_TYPE = { flush: 0, round: 1, square: 2, extended: 4 } as const;

/** Bits of STRANS. */
export const MIRRORED = 0x8000;
export const ABSOLUTE = 0x0006;

/** The most data in a record, and the most columns or rows in an array. */
export const MAX_RECORD_BYTES = 0xfffe - 4;
export const MAX_REPEAT = 0x7fff;

/** Reals have a sign, a power of 16 in excess 64, and a 56-bit fraction. */
export function getReal(view: DataView, at: number): number {
  const head = view.getUint32(at);
  const mantissa = (head & 0xffffff) * 2 ** 32 + view.getUint32(at + 4);
  return (head >>> 31 ? -1 : 1) * mantissa * 2 ** (4 * (((head >>> 24) & 0x7f) - 64) - 56);
}

export function setReal(view: DataView, at: number, value: number): void {
  let [mantissa, exponent] = [Math.abs(value), value === 0 ? 0 : 64];
  for (; mantissa >= 1; exponent++) mantissa /= 16;
  for (; mantissa > 0 && mantissa < 1 / 16; exponent--) mantissa *= 16;
  view.setBigUint64(at, BigInt(mantissa * 2 ** 56));
  view.setUint8(at, exponent | (value < 0 ? 0x80 : 0));
}
