// The package's own stream decodes all that it holds at once, without limit, so its parts are used directly.

declare module "unbzip2-stream/lib/bit_iterator.js" {
  export type Bits = ((count: number) => number) & { bytesRead: number };
  export default function bitIterator(nextBuffer: () => Buffer | undefined): Bits;
}

declare module "unbzip2-stream/lib/bzip2.js" {
  import type { Bits } from "unbzip2-stream/lib/bit_iterator.js";

  const bzip2: {
    /** The size of a stream's blocks, in units of 100 kB. */
    header(bits: Bits): number;
    /** Decodes one block, and gives the running checksum, or null at the end of a stream. */
    decompress(
      bits: Bits,
      take: (byte: number) => void,
      scratch: Int32Array,
      size: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}
