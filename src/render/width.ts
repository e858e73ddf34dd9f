const NARROW = /^[ -\u02ffε⊤]*$/;

/** Inside a function, since a class of Unicode is slow to build and most calls need none. */
const isWide = (c: string) =>
  /[\p{Ideographic}\p{Emoji_Presentation}\u1100-\u115f\u3000-\u33ff\uac00-\ud7a3\uff01-\uff60]/u.test(c);

/** The columns that printable `text` takes on a terminal: two for an East Asian character, none for an accent. */
export function widthOf(text: string): number {
  if (NARROW.test(text)) return text.length;
  let width = 0;
  for (const c of text) width += /[\p{Mn}\p{Me}]/u.test(c) ? 0 : isWide(c) ? 2 : 1;
  return width;
}
