#!/usr/bin/env node
const { load, readCache } = require("./load.js");

const args = process.argv.slice(2);
load(readCache(args[0]) ?? readCache("validate"))
  .main(args)
  .then((code) => {
    process.exitCode = code;
  });
