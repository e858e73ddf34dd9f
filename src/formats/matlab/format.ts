import type { Format } from "../format";
import { exportMatlab } from "./write";

export const MATLAB = { title: "a MATLAB script", write: exportMatlab } satisfies Format;
