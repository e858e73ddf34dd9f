// Preloaded with --require: makes Node answer as its documentation says it does on Windows. CONSOLE=1 adds a console.
const fs = require("node:fs");
const tty = require("node:tty");

const failure = (code, syscall) => Object.assign(new Error(code), { code, syscall });
const { readSync, writeSync } = fs;
const hasConsole = process.env.CONSOLE === "1";

Object.defineProperty(process, "platform", { value: "win32" });
tty.isatty = (descriptor) => hasConsole && descriptor > 0;

fs.readSync = (descriptor, ...rest) => {
  const count = readSync(descriptor, ...rest);
  if (count === 0 && descriptor === 0) throw failure("EOF", "read");
  return count;
};

fs.writeSync = (descriptor, bytes, ...rest) => {
  if (process.env.READER_GONE && descriptor === 1) throw failure("EOF", "write");
  if (!tty.isatty(descriptor)) return writeSync(descriptor, bytes, ...rest);
  // A console shows each byte as a character of its code page.
  writeSync(descriptor, bytes.toString("latin1"));
  return bytes.length;
};

Object.defineProperty(process, "stdout", { value: { write: (text) => writeSync(1, text) } });
