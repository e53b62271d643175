const LINE = {
  molecule: 5,
  isotopologue: "1",
  position: 2143.25,
  intensity: 4.5e-19,
  airWidth: 0.0625,
  lowerEnergy: 100.5,
  widthExponent: 0.75,
  airShift: -0.0025,
};

/** As Fortran prints it: a leading zero gives way when the field is full. */
function fixed(value, width, digits) {
  const text = value.toFixed(digits);
  return (text.length > width ? text.replace("0.", ".") : text).padStart(width);
}

/** A made-up record in HITRAN's layout. */
export function hitranRecord(changes = {}, length = 160) {
  const line = { ...LINE, ...changes };
  const [mantissa, exponent] = line.intensity.toExponential(3).split("e");
  const fields = [
    String(line.molecule).padStart(2) + line.isotopologue,
    fixed(line.position, 12, 6),
    ` ${mantissa}${exponent.length > 3 ? "" : "E"}${exponent} 1.000E+00`,
    `${fixed(line.airWidth, 5, 4)}0.070`,
    fixed(line.lowerEnergy, 10, 4) + fixed(line.widthExponent, 4, 2) + fixed(line.airShift, 8, 6),
    length === 100 ? "  1  1" : "",
  ];
  return `${fields.join("").padEnd(length - 1)}0`;
}
