/** Bounds on a document. Text and HTML files are also bound by what can be read as one text. */
export const DOCUMENT_LIMITS = {
  pdfBytes: 500_000_000,
  pdfStreamBytes: 64_000_000,
  pages: 10_000,
  markdownBytes: 32_000_000,
  /** Of elements, in HTML and in a Word file's XML. */
  nesting: 500,
  htmlElements: 500_000,
  docxPartBytes: 300_000_000,
  /** Of one paragraph or table, which is held whole. */
  docxElements: 1_000_000,
  tableCells: 1_000_000,
};
