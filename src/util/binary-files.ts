/** Names the files that are not text, by their first bytes or else their ending. */

export interface FileKind {
  /** Such as "an Excel workbook". */
  readonly what: string;
  /** The way to a file that maha reads. */
  readonly hint: string;
}

interface BinaryKind extends FileKind {
  /** Matched against the first bytes, each as one character. */
  readonly magic?: RegExp;
  readonly ending?: RegExp;
}

const SAVE_AS_CSV = "save the sheet as CSV";
const COPY_OUT = "copy the matrix or table into a text file";
/** An archive names its first members within this many bytes. */
const MAGIC_BYTES = 4096;

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: these are the formats' signatures
const binaryKinds = (): readonly BinaryKind[] => [
  { what: "an Excel workbook", hint: SAVE_AS_CSV, magic: /^PK\x03\x04.*\bxl\//s, ending: /\.xl[st][xmb]?$/i },
  {
    what: "an OpenDocument spreadsheet",
    hint: SAVE_AS_CSV,
    magic: /^PK\x03\x04.*opendocument\.spreadsheet/s,
    ending: /\.ods$/i,
  },
  { what: "a Numbers spreadsheet", hint: "export the sheet as CSV", ending: /\.numbers$/i },
  {
    what: "a word processor's document",
    hint: COPY_OUT,
    magic: /^PK\x03\x04.*(?:\bword\/|opendocument\.text)/s,
    ending: /\.(?:docx?|odt)$/i,
  },
  {
    what: "NumPy's binary file (.npy or .npz)",
    hint: 'load it in Python, and save the matrix by numpy.savetxt("A.txt", A)',
    magic: /^(?:\x93NUMPY|PK\x03\x04.{26}[^/]{1,80}\.npy)/s,
    ending: /\.np[yz]$/i,
  },
  {
    what: "MATLAB's binary MAT-file",
    hint: "load it in MATLAB, and save the matrix by writematrix(A, 'A.csv')",
    magic: /^MATLAB \d\.\d MAT-file/,
    ending: /\.mat$/i,
  },
  {
    what: "a compiled FST of OpenFst's",
    hint: "turn it into text with fstprint",
    magic: /^\xd6\xfd\xb2\x7e/,
    ending: /\.fst$/i,
  },
  { what: "R's binary data", hint: 'save the matrix by write.csv(A, "A.csv")', ending: /\.(?:rds|rda|rdata)$/i },
  { what: "a Python pickle", hint: "load it in Python, and save the matrix as CSV", ending: /\.(?:pkl|pickle)$/i },
  { what: "a Parquet table", hint: "save the table as CSV", magic: /^PAR1\x15/ },
  { what: "an HDF5 file", hint: "save the matrix as CSV", magic: /^\x89HDF\r\n/ },
  { what: "an SQLite database", hint: "export the table as CSV", magic: /^SQLite format 3\0/ },
  { what: "a PDF document", hint: COPY_OUT, magic: /^%PDF-\d/ },
  { what: "a picture", hint: "type its matrix into a text file", magic: /^(?:\x89PNG\r\n|\xff\xd8\xff|GIF8[79]a)/ },
  { what: "an Excel workbook, or another file of Office 97–2003", hint: SAVE_AS_CSV, magic: /^\xd0\xcf\x11\xe0/ },
  { what: "a zip archive", hint: "unpack it, and give the file inside", magic: /^PK(?:\x03\x04|\x05\x06)/ },
  { what: "a gzip file", hint: "unpack it with gunzip", magic: /^\x1f\x8b/ },
  {
    what: "a compressed file or an archive",
    hint: "unpack it, and give the file inside",
    magic: /^(?:BZh\d1AY&SY|\xfd7zXZ\0|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a|.{256}\0ustar)/s,
  },
];
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: the end of the signatures

const OTHER: FileKind = { what: "a binary file, not text", hint: "save or export it as text" };

/** What a file is, if its first bytes show that it is not text or `isBinary` says so. */
export function binaryKindOf(name: string, bytes: Uint8Array, isBinary: boolean): FileKind | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, MAGIC_BYTES));
  const kinds = binaryKinds();
  if (!isBinary && !kinds.some(({ magic }) => magic?.test(start))) return undefined;
  return kinds.find(({ magic, ending }) => magic?.test(start) || ending?.test(name)) ?? OTHER;
}
