let loaded: typeof import("yaml") | undefined;

/** The `yaml` package, which most files never need and which is slow to load. */
export function yaml(): typeof import("yaml") {
  loaded ??= require("yaml") as typeof import("yaml");
  return loaded;
}
