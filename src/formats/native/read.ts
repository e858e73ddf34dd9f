import { UserError } from "../../base/errors";
import type { Reader } from "../reader";

export const readNative: Reader = () => {
  throw new UserError("reading YAML and JSON models is not built yet");
};
