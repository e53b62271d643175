#!/usr/bin/env node
if (process.features.require_module) require("../dist/cli.cjs").main(process.argv.slice(2));
else {
  console.error(`error: pvoigt needs Node.js 20.19, 22.12 or later, and this is ${process.versions.node}; upgrade it`);
  process.exitCode = 2;
}
