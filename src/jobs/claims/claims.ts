import { paperFindings } from "./findings.js";
import type { Claim } from "./measure.js";
import { quotedClaims } from "./quoted.js";

/** Every statement on accuracy that the paper makes or quotes. These are the same on every machine. */
export async function accuracyClaims(): Promise<Claim[]> {
  return [...(await quotedClaims()), ...(await paperFindings())];
}
