import { expect, test } from "vitest";
import { Problems } from "../../../src/formats/common/problems";
import { parsePlainXml } from "../../../src/formats/sdf3/plain-xml";
import { parseAnyXml } from "../../../src/formats/sdf3/xml";
import { Random } from "../../../src/util/random";
import { Source } from "../../../src/util/source";

const XML = `<?xml version="1.0" encoding="UTF-8"?>\n<!-- a - b -->\n<a x:y='1>2' b="é">\n <c d=""/>1.5<c></c ><!--c--></a>\n`;
const PIECES = [..."<>/=\"' \n\t&-!:?x\u0001", "]]>", "--", "<c/>", "</a>", ' b="2"', "&amp;", "<!---->"];
const treeOf = ({ tag, attributes, offset, children }) => [tag, [...attributes], offset, children.map(treeOf)];

test("whatever the quick parser reads, the full one reads alike", () => {
  const random = new Random(1);
  let read = 0;
  for (let run = 0; run < 3000; run++) {
    const at = random.below(XML.length);
    const text =
      run === 0 ? XML : XML.slice(0, at) + (run % 4 ? random.pick(PIECES) : "") + XML.slice(at + random.below(3));
    const problems = () => new Problems(new Source("g.xml", text));
    const quick = parsePlainXml(problems());
    if (quick || run === 0) expect(treeOf(quick), text).toEqual(treeOf(parseAnyXml(problems())));
    if (quick) read++;
  }
  expect(read).toBeGreaterThan(300);
});
