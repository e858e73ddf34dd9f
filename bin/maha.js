#!/usr/bin/env node
const { BUNDLES, load, readCache } = require("./load.js");

const args = process.argv.slice(2);
const bundle = BUNDLES.includes(args[0]) && !process.env.MAHA_DEBUG ? args[0] : "all";
load(bundle, readCache(bundle))
  .main(args)
  .then((code) => {
    process.exitCode = code;
  });
