import unbzip2 from "unbzip2-stream";

const PIECE = 1 << 16;

/** The bytes of a bzip2 file. The decoder knows no back-pressure, so it is fed a little at a time. */
export async function* unpacked(packed: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const blocks: Buffer[] = [];
  let hasFailed = false;
  const decoder = unbzip2()
    .on("data", (block: Buffer) => blocks.push(block))
    .on("error", () => {
      hasFailed = true;
    });
  function* decoded(): Generator<Buffer> {
    if (hasFailed) throw new Error("the bzip2 data is damaged or cut off; fetch the file again");
    for (const block of blocks.splice(0))
      for (let at = 0; at < block.length; at += PIECE) yield block.subarray(at, at + PIECE);
  }
  for await (const chunk of packed) {
    decoder.write(chunk);
    yield* decoded();
  }
  decoder.end();
  yield* decoded();
}
