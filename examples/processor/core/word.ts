/** The names of a word's bits, least significant first. */
export function word(name: string, bits: number): string[] {
  if (!Number.isInteger(bits) || bits < 4 || bits > 32)
    throw new RangeError(`bits is ${bits}, but must be a whole number from 4 to 32.`);
  return Array.from({ length: bits }, (_, bit) => name + bit);
}
