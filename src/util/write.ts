/** Takes a result piece by piece, so that a large one never has to be one string. */
export type Write = (text: string) => void;

/** All that `produce` writes, as one text. */
export function written(produce: (write: Write) => void): string {
  const pieces: string[] = [];
  produce((piece) => pieces.push(piece));
  return pieces.join("");
}
