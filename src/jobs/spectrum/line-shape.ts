import { HPA_PER_ATM, type Level } from "./atmosphere.js";
import type { Line } from "./lines.js";
import { REFERENCE_TEMPERATURE } from "./partition.js";
import { SPECIES } from "./species.js";

// CODATA 2018.
const SECOND_RADIATION_CONSTANT = 1.438776877;
const BOLTZMANN = 1.380649e-23;
const ATOMIC_MASS = 1.6605390666e-27;
export const LIGHT_SPEED = 299792458;

export function centerOf(line: Line, level: Level): number {
  const shift = line.airShift + line.shiftSlope * (level.temperature_k - REFERENCE_TEMPERATURE);
  return line.position + (shift * level.pressure_hpa) / HPA_PER_ATM;
}

export function lorentzHalfWidth(line: Line, { pressure_hpa, temperature_k }: Level): number {
  const ratio = REFERENCE_TEMPERATURE / temperature_k;
  const self = line.selfWidth && line.selfWidth * ratio ** line.selfExponent;
  return ((line.airWidth * ratio ** line.widthExponent + self) * pressure_hpa) / HPA_PER_ATM;
}

/** √2 σ of the Doppler profile: the unit of x and y. */
export function dopplerUnit(line: Line, { temperature_k }: Level): number {
  const speed = Math.sqrt((2 * BOLTZMANN * temperature_k) / (SPECIES[line.species].mass * ATOMIC_MASS));
  return (line.position * speed) / LIGHT_SPEED;
}

/** `partitionRatio` is Q(296 K) / Q(T). */
export function intensityAt(line: Line, { temperature_k }: Level, partitionRatio: number): number {
  const perEnergy = -SECOND_RADIATION_CONSTANT / temperature_k;
  const perEnergyAtReference = -SECOND_RADIATION_CONSTANT / REFERENCE_TEMPERATURE;
  const population = Math.exp(line.lowerEnergy * (perEnergy - perEnergyAtReference));
  const emission = Math.expm1(line.position * perEnergy) / Math.expm1(line.position * perEnergyAtReference);
  return line.intensity * partitionRatio * population * emission;
}
