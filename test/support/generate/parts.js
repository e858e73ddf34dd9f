// The random parts that all kinds of document share: sizes, names, constants and vectors.

const ODD_NAMES = ["01", "no", "1.0", "__proto__", "Ü b", "a\\", '"]; x', "<b>", "=1+1", "7", "null", "x'y", "#c", "-"];
const ODD_IDENTIFIERS = ["τ1", "__proto__", "constructor", "état", "x_1", "no", "時", "toString", "E1", "Y"];

export class Parts {
  constructor(random, options) {
    this.random = random;
    this.options = options;
    this.oddNames = random.shuffled(ODD_NAMES);
    this.oddIdentifiers = random.shuffled(ODD_IDENTIFIERS);
    this.parameters = options.parameters ? { T: random.int(0, 4), tau: random.pick(["T + 1", "2*T", 3]) } : undefined;
  }

  /** Whether to use `feature` this time. */
  use(feature, probability = 0.5) {
    return Boolean(this.options[feature]) && this.random.chance(probability);
  }

  /** The size that the option `key` asks for, as a number or as `[low, high]`. */
  size(key, fallback) {
    const size = this.options[key] ?? fallback;
    return Array.isArray(size) ? this.random.int(size[0], size[1]) : size;
  }

  names(count, plain, odd = this.oddNames) {
    return Array.from({ length: count }, (_, i) => (this.use("oddNames") && odd.pop()) || plain(i));
  }

  identifiers(count, prefix) {
    return this.names(count, (i) => `${prefix}${i + 1}`, this.oddIdentifiers);
  }

  letters() {
    return this.options.alphabet ?? this.names(this.size("letters", [1, 3]), (i) => String.fromCodePoint(97 + i));
  }

  /** A finite constant: a number, or the text of a constant expression. */
  number() {
    const { random } = this;
    const whole = random.int(this.use("negatives", 0.4) ? -4 : 0, this.options.maxWeight ?? 6);
    if (this.use("parameters", 0.25)) return random.pick(["T", "tau", "2*T", "tau - T", "T + 1"]);
    if (this.use("fractions", 0.35)) return random.pick([whole / 2, whole / 10, `${whole}/3`]);
    return whole;
  }

  /** An entry of a matrix or a vector, which is finite with about the probability `density`. */
  entry(density) {
    if (!this.random.chance(density)) return "eps";
    return this.use("top", 0.08) ? "top" : this.number();
  }

  /** `values` as a list, or as a map from `labels` without the entries that are ε. */
  vector(labels, values) {
    if (this.random.chance(0.5)) return values;
    return Object.fromEntries(labels.map((label, i) => [label, values[i]]).filter(([, value]) => value !== "eps"));
  }
}

/** `document` without the keys whose value is undefined. */
export const compact = (document) =>
  Object.fromEntries(Object.entries(document).filter(([, value]) => value !== undefined));
