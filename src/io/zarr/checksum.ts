const tables = new Map<number, Uint32Array>();

function crc(polynomial: number, bytes: Uint8Array): number {
  let table = tables.get(polynomial);
  if (!table) {
    table = Uint32Array.from({ length: 256 }, (_, byte) => {
      for (let bit = 0; bit < 8; bit++) byte = (byte >>> 1) ^ (byte & 1 ? polynomial : 0);
      return byte;
    });
    tables.set(polynomial, table);
  }
  let sum = -1;
  for (let i = 0; i < bytes.length; i++) sum = (sum >>> 8) ^ table[(sum ^ bytes[i]) & 255];
  return ~sum >>> 0;
}

/** The checksum of zip files. */
export const crc32 = (bytes: Uint8Array): number => crc(0xedb88320, bytes);
/** Castagnoli's, which Zarr v3 uses. */
export const crc32c = (bytes: Uint8Array): number => crc(0x82f63b78, bytes);
