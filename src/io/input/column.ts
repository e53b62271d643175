const CHUNK = 1 << 16;

/** Gathers numbers in chunks, so that a long column is never copied while it grows. */
export class Column {
  length = 0;
  private readonly chunks: Float64Array[] = [];

  push(value: number): void {
    const place = this.length++ % CHUNK;
    if (place === 0) this.chunks.push(new Float64Array(CHUNK));
    this.chunks[this.chunks.length - 1][place] = value;
  }

  toArray(): Float64Array {
    const all = new Float64Array(this.length);
    for (const [i, chunk] of this.chunks.entries()) all.set(chunk.subarray(0, this.length - i * CHUNK), i * CHUNK);
    return all;
  }
}
