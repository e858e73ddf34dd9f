import type { Format } from "../format";
import { exportLatex } from "./write";

export const LATEX = { title: "LaTeX", write: exportLatex } satisfies Format;
