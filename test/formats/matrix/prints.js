// One matrix, as different programs print it. Its cycle time is 4.

export const A = [
  [2, 5, "eps"],
  [3, -3, 1],
  [1.5, "eps", 1],
];

const latex = String.raw;

/** Without names. */
export const PLAIN = {
  pandas: "     0    1    2\n0  2.0  5.0 -inf\n1  3.0 -3.0  1.0\n2  1.5 -inf  1.0\n",
  "pandas, wrapped":
    "     0    1  \\\n0  2.0  5.0   \n1  3.0 -3.0   \n2  1.5 -inf   \n\n     2  \n0 -inf  \n1  1.0  \n2  1.0  \n",
  "pandas in IPython":
    "In [3]: df\nOut[3]: \n     0    1    2\n0  2.0  5.0 -inf\n1  3.0 -3.0  1.0\n2  1.5 -inf  1.0\n\n[3 rows x 3 columns]\n\nIn [4]: ",
  "NumPy 2's scalars":
    "[[np.float64(2.0), np.int64(5), np.float64(-inf)], [np.float32(3.0), np.float64(-3.0), 1], [1.5, -np.float64(inf), 1]]",
  "a list of arrays": "[array([  2.,   5., -inf]), array([ 3., -3.,  1.]), array([ 1.5, -inf,  1. ], dtype=float32)]",
  "a session of Python":
    ">>> import numpy as np\n>>> A = np.array([[2, 5, -np.inf],\n...   [3, -3, 1], [1.5, -np.inf, 1]])\n>>> A\narray([[ 2. ,  5. , -inf],\n       [ 3. , -3. ,  1. ],\n       [ 1.5, -inf,  1. ]])\n>>> ",
  "a command of Python": ">>> A = np.array([[2, 5, -np.inf],\n...   [3, -3, 1], [1.5, -np.inf, 1]])\n",
  "a script of Python": "import math\nA = [[2, 5, -math.inf], [3, -3, 1], [Fraction(3, 2), float('-inf'), 1]]\n",
  tuples: "((2, 5, -inf), (3, -3, 1), (1.5, -inf, 1))",
  PyTorch:
    "tensor([[ 2.0000,  5.0000,    -inf],\n        [ 3.0000, -3.0000,  1.0000],\n        [ 1.5000,    -inf,  1.0000]], dtype=torch.float64)",
  SymPy: "Matrix([\n[  2,   5, -oo],\n[  3,  -3,   1],\n[3/2, -oo,   1]])",
  "SymPy's pprint": "⎡ 2   5   -∞⎤\n⎢           ⎥\n⎢ 3   -3  1 ⎥\n⎢           ⎥\n⎣3/2  -∞  1 ⎦\n",
  "Scilab's constants": "2 5 -%inf\n3 -3 1\n1.5 -%inf 1\n",
  "a command of Scilab": "--> A = [2, 5, -%inf; 3, -3, 1; 1.5, -%inf, 1]; // times\n",
  "Scilab's max-plus numbers": "A = #([2 5 %0; 3 -3 1; 1.5 %0 1])",
  Scilab: "--> A\n A  = \n\n   2.    5.   -Inf\n   3.   -3.    1. \n   1.5  -Inf   1. \n\n--> ",
  "Scilab with a size": " A = [3x3 double]\n\n   2.    5.   -Inf\n   3.   -3.    1. \n   1.5  -Inf   1.000D+00\n",
  "an older Scilab": "-->A\n A  =\n \n    2.     5.   - Inf  \n    3.   - 3.     1.   \n    1.5  - Inf    1.   \n",
  ScicosLab: " A  =\n\n!   2.     5.   - Inf !\n!   3.   - 3.     1.  !\n!   1.5  - Inf    1.  !\n",
  "Scilab, wrapped":
    " A  = \n\n         column 1 to 2\n\n   2.    5. \n   3.   -3. \n   1.5  -Inf\n\n         column 3\n\n  -Inf\n   1. \n   1. \n",
  "MATLAB, wrapped":
    ">> A\n\nA =\n\n  Columns 1 through 2\n\n    2.0000    5.0000\n    3.0000   -3.0000\n    1.5000      -Inf\n\n  Column 3\n\n      -Inf\n    1.0000\n    1.0000\n\n>> ",
  Octave:
    "octave:2> A\nA =\n\n Columns 1 and 2:\n\n   2   5\n   3  -3\n   1.5  -Inf\n\n Column 3:\n\n  -Inf\n   1\n   1\n",
  Julia: "3×3 Matrix{Float64}:\n 2.0    5.0  -Inf\n 3.0   -3.0    1.0\n 1.5  -Inf     1.0\n",
  "a session of Julia":
    "julia> A = [2 5 -Inf; 3 -3 1; 1.5 -Inf 1]\n3×3 Array{Float64,2}:\n 2.0    5.0  -Inf\n 3.0   -3.0    1.0\n 1.5  -Inf     1.0\n\njulia> ",
  "Julia's fractions": "3×3 Matrix{Rational{Int64}}:\n 2//1   5//1  -1//0\n 3//1  -3//1   1//1\n 3//2  -1//0   1//1\n",
  "Julia's print": "Float32[2.0 5.0 -Inf32; 3.0 -3.0 1.0; 1.5f0 -Inf 1.0]",
  "MaxPlus.jl": "3×3 (max,+) dense matrix:\n    2    5   .\n    3   -3   1\n  1.5    .   1\n",
  R: "> A\n     [,1] [,2] [,3]\n[1,]  2.0    5 -Inf\n[2,]  3.0   -3    1\n[3,]  1.5 -Inf    1\n> ",
  "R, wrapped":
    "     [,1] [,2]\n[1,]  2.0    5\n[2,]  3.0   -3\n[3,]  1.5 -Inf\n     [,3]\n[1,] -Inf\n[2,]    1\n[3,]    1\n",
  "R Markdown": "##      [,1] [,2] [,3]\n## [1,]  2.0    5 -Inf\n## [2,]  3.0   -3    1\n## [3,]  1.5 -Inf    1\n",
  "R's matrix": "A <- matrix(c(2, 3, 1.5, 5, -3, -Inf, -Inf, 1, 1), nrow = 3)",
  "R's matrix by rows": "matrix(c(2, 5, -Inf,\n  3, -3, 1,\n  1.5, -Inf, 1), 3, 3, byrow = TRUE)",
  "R's dput": "structure(c(2, 3, 1.5, 5, -3, -Inf, -Inf, 1, 1), dim = c(3L, 3L\n))",
  "R's rbind": "A <- rbind(c(2, 5, -Inf), c(3L, -3, 1), c(1.5, -Inf, 1))",
  Mathematica: "{{2, 5, -Infinity}, {3, -3, 1}, {3/2, -Infinity, 1}}",
  "a session of Mathematica": latex`In[1]:= A

Out[1]= {{2, 5, -\[Infinity]}, {3, -3, 1},
>    {15.*^-1, DirectedInfinity[-1], 1.${"`"}}}`,
  "a command of Mathematica": "A = {{2, 5, -∞}, (* then *) {3, -3, 1}, {1.5, -∞, 1}} // MatrixForm",
  MatrixForm:
    "Out[2]//MatrixForm= 2     5           -Infinity\n\n                    3     -3          1\n\n                    1.5   -Infinity   1\n",
  bmatrix: latex`\begin{bmatrix} 2 & 5 & \varepsilon \\ 3 & -3 & 1 \\ \frac{3}{2} & -\infty & 1 \end{bmatrix}`,
  "an equation": latex`% times
\begin{equation}\label{eq:a}
  A_{1} = \left( \begin{array}{rr|r}
    \mathbf{2} & 5 & \epsilon \\[2pt] \hline
    3 & -3 & \phantom{-}1 \\
    1{,}5 & \cdot & 1 \\
  \end{array} \right).
\end{equation}`,
  pmatrix: latex`$$A=\begin{pmatrix}2&5&- \infty\\3&-3&1\\\tfrac32&\varepsilon&1\end{pmatrix}$$`,
  "rows of LaTeX": latex`2 & 5 & \varepsilon \\
3 & -3 & 1 \\
1.5 & \varepsilon & 1`,
  times: "0:02 0:05:00 -inf\n0:03 -0:03 0:01\n0:01:30 -inf 00:01\n",
  "a fence": "```text\n2 5 eps\n3 -3 1\n1.5 eps 1\n```\n",
};

/** With the names `cut`, `weld` and `pack`. */
export const NAMED = {
  pandas: "      cut  weld  pack\ncut   2.0   5.0  -inf\nweld  3.0  -3.0   1.0\npack  1.5  -inf   1.0\n",
  "pandas, with the axes' names":
    "from  cut  weld  pack\nto                   \ncut   2.0   5.0  -inf\nweld  3.0  -3.0   1.0\npack  1.5  -inf   1.0\n",
  "pandas, with numbered rows": "   cut  weld  pack\n0  2.0   5.0  -inf\n1  3.0  -3.0   1.0\n2  1.5  -inf   1.0\n",
  "rows in another order":
    "      cut  weld  pack\npack  1.5  -inf   1.0\ncut   2.0   5.0  -inf\nweld  3.0  -3.0   1.0\n",
  "R, wrapped":
    "     cut weld\ncut  2.0    5\nweld 3.0   -3\npack 1.5 -Inf\n     pack\ncut  -Inf\nweld    1\npack    1\n",
  "R, with names of columns": "     cut weld pack\n[1,] 2.0    5 -Inf\n[2,] 3.0   -3    1\n[3,] 1.5 -Inf    1\n",
  "R, with names of rows": "     [,1] [,2] [,3]\ncut   2.0    5 -Inf\nweld  3.0   -3    1\npack  1.5 -Inf    1\n",
  Markdown:
    "|      | cut | weld | pack |\n|:-----|----:|-----:|-----:|\n| cut  | 2 | 5 | -inf |\n| weld | 3 | -3 | 1 |\n| pack | 1.5 | -inf | 1 |\n",
  tabular: latex`\begin{tabular}{lrrr}
\toprule
 & cut & weld & pack \\
\midrule
cut & 2.0 & 5.0 & -inf \\
weld & 3.0 & -3.0 & 1.0 \\
pack & 1.5 & -inf & 1.0 \\
\bottomrule
\end{tabular}`,
  bordermatrix: latex`\bordermatrix{ & cut & weld & pack \cr cut & 2 & 5 & \varepsilon \cr weld & 3 & -3 & 1 \cr pack & 1.5 & \varepsilon & 1 \cr}`,
};
