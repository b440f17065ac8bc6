export const MOST_COLUMNS = 16_384;

/** `A` for 0, and `AA` for 26. */
export function columnName(index: number): string {
  const letter = String.fromCharCode(65 + (index % 26));
  return index < 26 ? letter : columnName(Math.floor(index / 26) - 1) + letter;
}

/** 27 for `AB12`. Negative if it starts with no letter. */
export function columnIndex(cellName: string): number {
  let number = 0;
  for (let at = 0; at < cellName.length; at++) {
    const letter = (cellName.charCodeAt(at) | 0x20) - 96;
    if (letter < 1 || letter > 26) break;
    number = number * 26 + letter;
  }
  return number - 1;
}
