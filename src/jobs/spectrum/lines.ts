/** A spectral line at 296 K and 1 atm, in HITRAN's units. Widths and shifts are already weighted for the mixture of gases. */
export interface Line {
  /** Its place in SPECIES. */
  species: number;
  position: number;
  intensity: number;
  airWidth: number;
  lowerEnergy: number;
  widthExponent: number;
  airShift: number;
  selfWidth: number;
  selfExponent: number;
  /** The change of the shift for each kelvin. */
  shiftSlope: number;
}

/** Lines packed in memory that threads share. */
export interface LineList {
  chunks: Float64Array[];
  count: number;
  /** The places in SPECIES that occur. */
  species: number[];
}

/** A chunk leaves out the last three fields unless one of its lines needs them. */
const FIELDS = { few: 7, all: 10 };
const LINES_A_CHUNK = 1 << 15;

export const IN_AIR_ALONE = { selfWidth: 0, selfExponent: 0, shiftSlope: 0 };

export function lineAt({ chunks }: LineList, index: number): Line {
  const packed = chunks[Math.floor(index / LINES_A_CHUNK)];
  const isFull = packed.length === FIELDS.all * LINES_A_CHUNK;
  const at = (isFull ? FIELDS.all : FIELDS.few) * (index % LINES_A_CHUNK);
  return {
    species: packed[at],
    position: packed[at + 1],
    intensity: packed[at + 2],
    airWidth: packed[at + 3],
    lowerEnergy: packed[at + 4],
    widthExponent: packed[at + 5],
    airShift: packed[at + 6],
    selfWidth: isFull ? packed[at + 7] : 0,
    selfExponent: isFull ? packed[at + 8] : 0,
    shiftSlope: isFull ? packed[at + 9] : 0,
  };
}

export function sharedArray(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(length * Float64Array.BYTES_PER_ELEMENT));
}

/** Gathers lines in chunks, so that a long list is never copied. */
export class LineCollector {
  count = 0;
  private readonly chunks: Float64Array[] = [];
  private readonly species = new Set<number>();
  private fields = FIELDS.few;

  private widen(filled: number): void {
    const [narrow, wide] = [this.chunks[this.chunks.length - 1], sharedArray(FIELDS.all * LINES_A_CHUNK)];
    for (let i = 0; i < filled; i++) wide.set(narrow.subarray(FIELDS.few * i, FIELDS.few * (i + 1)), FIELDS.all * i);
    this.chunks[this.chunks.length - 1] = wide;
    this.fields = FIELDS.all;
  }

  add(line: Line): void {
    const place = this.count++ % LINES_A_CHUNK;
    if (place === 0) this.chunks.push(sharedArray(this.fields * LINES_A_CHUNK));
    if (this.fields === FIELDS.few && (line.selfWidth !== 0 || line.shiftSlope !== 0)) this.widen(place);
    const packed = this.chunks[this.chunks.length - 1];
    const at = this.fields * place;
    packed[at] = line.species;
    packed[at + 1] = line.position;
    packed[at + 2] = line.intensity;
    packed[at + 3] = line.airWidth;
    packed[at + 4] = line.lowerEnergy;
    packed[at + 5] = line.widthExponent;
    packed[at + 6] = line.airShift;
    if (place === 0 || packed[at - this.fields] !== line.species) this.species.add(line.species);
    if (this.fields === FIELDS.few) return;
    packed[at + 7] = line.selfWidth;
    packed[at + 8] = line.selfExponent;
    packed[at + 9] = line.shiftSlope;
  }

  finish(): LineList {
    return { chunks: this.chunks, count: this.count, species: [...this.species].sort((a, b) => a - b) };
  }
}
