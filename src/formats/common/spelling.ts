/** How other languages print a single value. */

/** Such as NumPy 2's `np.float64(2.0)`, Python's `float('-inf')` and Julia's `MP(2)`. */
const CONVERSION = /^([-+]?)(?:(?:np|numpy)\.(?:float|u?int|double)\w*|float|Decimal|MP)\((["']?)([^(),"']+)\2\)$/i;
/** Only a cell with one of these can be in another language's spelling. */
const FOREIGN = /[A-DF-Za-df-z%`^ₜ]|\/\//;

const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^([-+]?)(?:(?:np|numpy|math|torch)\.inf(?:ty|inity)?|%inf|oo|Inf(?:16|32)|\\\[Infinity\]|\\infty)$/i, "$1inf"],
  [/^(?:(?:np|numpy)\.NINF|DirectedInfinity\[-1\]|-1\/\/0|%0|mp0|\\(?:var)?epsilon)$/, "-inf"],
  [/^(?:(?:np|numpy)\.PINF|DirectedInfinity\[1\]|1\/\/0|%top|mptop)$/, "inf"],
  [/^(?:%1|mp1)$/, "0"],
  [/^(?:Fraction|Rational)\((-?\d+), *(\d+)\)$/, "$1/$2"],
  [/^(-?\d+) ?\/\/ ?(\d+)$/, "$1/$2"],
  // Exponents: Scilab's 1.5D+03, Julia's 1.5f3 and Mathematica's 1.5*^3.
  [/^([-+]?\d+\.\d*)[Df]([-+]?\d+)$/, "$1e$2"],
  [/^([-+]?[\d.]+)`?\*\^(-?\d+)$/, "$1e$2"],
  // Marks of a type: R's 2L, Mathematica's 2.5` and TropicalNumbers.jl's 2.0ₜ.
  [/^([-+]?(?:\d[\d.]*|Inf))[L`ₜ]$/, "$1"],
];

/** `cell` as maha spells it, if it is one value of Python, Scilab, Julia, R or Mathematica; else as it is. */
export function respelled(cell: string): string {
  if (!FOREIGN.test(cell)) return cell;
  const bare = cell.replace(CONVERSION, (_, sign, _quote, value) =>
    `${sign}${value}`.replace(/^--/, "").replace("-+", "-"),
  );
  const known = SPELLINGS.find(([spelling]) => spelling.test(bare));
  return known ? bare.replace(...known) : bare;
}
