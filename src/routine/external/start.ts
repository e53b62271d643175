import type { CallOrigin } from "../language.js";
import { Driver } from "./driver.js";
import { readExpression } from "./expression.js";
import { ordinaryCalls } from "./ways.js";

/** Builds the program and starts it. One that lacks some of what it names must at least give ordinary values. */
export async function started(origin: CallOrigin, folder: string): Promise<Driver> {
  const expression = readExpression(origin);
  const program = await origin.language.build(origin, expression, folder);
  const driver = new Driver(program, origin, expression, folder);
  if (program.unlinked) {
    await driver.ask(ordinaryCalls(driver)).catch(() => Promise.reject(program.unlinked));
    driver.stop();
  }
  await driver.start();
  return driver;
}
