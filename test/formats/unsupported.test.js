import { expect, test } from "vitest";
import { maha, scratch } from "../support/maha.js";

const bytes = (text) => Buffer.from(text, "latin1");
const zip = (member) => bytes(`PK\x03\x04${"\0".repeat(26)}${member}`);

test.each([
  ["a.xlsx", zip("[Content_Types].xml"), /Excel workbook[\s\S]*CSV/],
  ["a.csv", zip("xl/workbook.xml"), /Excel workbook[\s\S]*CSV/],
  ["a.xls", bytes("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0\0\0"), /Excel workbook[\s\S]*CSV/],
  ["a", zip("mimetypeapplication/vnd.oasis.opendocument.spreadsheet"), /OpenDocument[\s\S]*CSV/],
  ["a.zip", zip("model.yaml"), /zip archive[\s\S]*unpack/],
  ["a.gz", bytes("\x1f\x8b\x08\0"), /gzip[\s\S]*gunzip/],
  ["a.mat", bytes("MATLAB 5.0 MAT-file\0"), /MAT-file[\s\S]*writematrix/],
  ["a.npy", bytes("\x93NUMPY\x01\0"), /NumPy[\s\S]*savetxt/],
  ["a", bytes("\xd6\xfd\xb2\x7e\x06\0\0\0vector"), /compiled FST[\s\S]*fstprint/],
  ["a", "%PDF-1.4\n1 0 obj\n", /PDF/],
  ["a", bytes("\x01\x02\0\0\0\x03"), /a binary file/],
  ["g.dot", "/* a line */\ndigraph line {\n  cut -> weld [label=5];\n}\n", /Graphviz's DOT[\s\S]*from, to, time/],
  ["g.gv", "strict graph{a--b}", /Graphviz's DOT/],
  ["n.pnml", '<?xml version="1.0"?>\n<!-- a > b -->\n<pnml><net id="n"/></pnml>', /PNML/],
  ["g.xml", "<graphml><graph/></graphml>", /GraphML/],
  ["p.json", '{ "revision": 4, "type": "Timed event graph", "nets": [] }', /TimedPetriNetEditor's JSON[\s\S]*\.teg/],
  ["c.sdf", "dataflow graph Pair {\n  Cut [2] ----> Weld [3]\n}\n", /cmlib's dataflow graph/],
  ["c.fsa", "finite state automaton Lamp {\n  Off initial -- press --> On\n}\n", /cmlib's automaton/],
  ["m.mtx", "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 5\n2 1 3\n", /Matrix Market/],
])("%s is named for what it is (%#)", async (name, content, what) => {
  const { code, stderr } = await maha(["analyze", scratch().file(name, content)]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(what)]);
});

test("a faulty model is not taken for another format because of what it holds", async () => {
  const { stderr } = await maha(["validate"], '{"kind": "smpl", "nodes": [], "edges": []}');
  expect(stderr).toMatch(/unknown key "nodes"/);
});
