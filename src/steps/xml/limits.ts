export const XML_LIMITS = {
  depth: 100,
  /** Different paths of elements and attributes. */
  names: 20_000,
  /** Of what is held at once: a document that is read whole, or one row. */
  values: 2_000_000,
  characters: 32_000_000,
  /** What the document's own entities may add, beyond its own length. */
  entityCharacters: 1_000_000,
};
