/** A spectral line at 296 K and 1 atm, in HITRAN's units. */
export interface Line {
  /** Its place in SPECIES. */
  species: number;
  position: number;
  intensity: number;
  airWidth: number;
  lowerEnergy: number;
  widthExponent: number;
  airShift: number;
}

/** Lines packed in memory that threads share. */
export interface LineList {
  packed: Float64Array;
  count: number;
  /** The places in SPECIES that occur. */
  species: number[];
}

const FIELDS = 7;
const LINES_A_CHUNK = 1 << 13;

export function lineAt({ packed }: LineList, index: number): Line {
  const at = FIELDS * index;
  return {
    species: packed[at],
    position: packed[at + 1],
    intensity: packed[at + 2],
    airWidth: packed[at + 3],
    lowerEnergy: packed[at + 4],
    widthExponent: packed[at + 5],
    airShift: packed[at + 6],
  };
}

export function sharedArray(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(length * Float64Array.BYTES_PER_ELEMENT));
}

/** Gathers lines in chunks, so that a long list is copied once only. */
export class LineCollector {
  private readonly chunks: Float64Array[] = [];
  private readonly species = new Set<number>();
  private count = 0;

  add({ species, position, intensity, airWidth, lowerEnergy, widthExponent, airShift }: Line): void {
    const place = this.count++ % LINES_A_CHUNK;
    if (place === 0) this.chunks.push(new Float64Array(FIELDS * LINES_A_CHUNK));
    const fields = [species, position, intensity, airWidth, lowerEnergy, widthExponent, airShift];
    this.chunks[this.chunks.length - 1].set(fields, FIELDS * place);
    this.species.add(species);
  }

  finish(): LineList {
    const packed = sharedArray(FIELDS * this.count);
    for (const [i, chunk] of this.chunks.entries()) {
      packed.set(chunk.subarray(0, packed.length - i * chunk.length), i * chunk.length);
    }
    return { packed, count: this.count, species: [...this.species].sort((a, b) => a - b) };
  }
}
