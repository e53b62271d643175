import bitIterator, { type Bits } from "unbzip2-stream/lib/bit_iterator.js";
import bzip2 from "unbzip2-stream/lib/bzip2.js";

const PIECE = 1 << 16;
/** No packed block is longer, so with this much at hand the decoder cannot run dry. */
const LONGEST_BLOCK = 1e6;
const PADDING = [0, 10, 13, 26, 32];
const DAMAGED = "the bzip2 data is damaged or cut off; fetch the file again";

/** The bytes of a bzip2 file, one block at a time. The file may hold several streams. */
export async function* unpacked(packed: AsyncIterator<Buffer>): AsyncGenerator<Buffer> {
  const waiting: Buffer[] = [];
  const scratch = new Int32Array(900_000);
  let bits: Bits | undefined;
  let checksum: number | null = null;
  let [received, size] = [0, 0];
  /** Tapes and some downloads pad a file with zeros. This is where it ends without them, once all is read. */
  let [unpadded, isAllRead] = [0, false];
  for (;;) {
    while (received - (bits?.bytesRead ?? 0) < LONGEST_BLOCK) {
      const next = await packed.next();
      isAllRead = next.done === true;
      if (next.done) break;
      const last = next.value.findLastIndex((byte) => !PADDING.includes(byte));
      if (last >= 0) unpadded = received + last + 1;
      waiting.push(next.value);
      received += next.value.length;
    }
    bits ??= bitIterator(() => waiting.shift());
    if (checksum === null && isAllRead && bits.bytesRead >= unpadded) return;
    const pieces: Buffer[] = [];
    let filled = PIECE;
    const take = (byte: number): void => {
      if (filled === PIECE) {
        pieces.push(Buffer.allocUnsafe(PIECE));
        filled = 0;
      }
      pieces[pieces.length - 1][filled++] = byte;
    };
    try {
      if (checksum === null) size = 100_000 * bzip2.header(bits);
      checksum = bzip2.decompress(bits, take, scratch, size, checksum ?? 0);
    } catch {
      throw new Error(DAMAGED);
    }
    yield* pieces.map((piece, i) => (i + 1 < pieces.length ? piece : piece.subarray(0, filled)));
  }
}
