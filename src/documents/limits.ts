/** Bounds on a document. Text and HTML files are also bound by what can be read as one text. */
export const DOCUMENT_LIMITS = {
  pdfBytes: 500_000_000,
  pages: 10_000,
  markdownBytes: 32_000_000,
  htmlDepth: 500,
  htmlElements: 500_000,
  tableCells: 1_000_000,
};
