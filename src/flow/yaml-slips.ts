import { isPair, type Scalar } from 'yaml';

/* Text that its author left without quotes, and that YAML takes for something else. */

const isBare = ({ type, tag }: Scalar) => type === 'PLAIN' && tag === undefined;

/** A key such as 1.10, a code such as 01234 and a long id all keep their digits. */
export function keepDigits(node: Scalar, isKey: boolean): void {
  const { value, source = '' } = node;
  if (typeof value !== 'number' && typeof value !== 'bigint') return;
  if (isBare(node) && (isKey || /^0\d{2,}$/.test(source))) node.value = source;
  else if (typeof value === 'bigint')
    node.value = Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

const significant = (numeral: string) =>
  numeral.replace(/e.*|\D/gi, '').replace(/^0+|(?<!0)0+$/g, '');

/** Says how a value is read, where that is valid YAML and yet may well not be what was meant. */
export function slipIn(node: Scalar, isKey: boolean, parent: unknown): string | undefined {
  const { value, source = '' } = node;
  const comment = node.comment ?? '';
  if (!isBare(node)) return undefined;
  const shown = source.length > 40 ? `${source.slice(0, 39)}…` : source;
  if (/^[“”„‘’][^]*[“”‘’]$/.test(source))
    return `The curly quotes of ${shown} are part of the text. If they should not be, type straight ones`;
  if (isKey && isPair(parent) && parent.value === null) {
    return source.includes(':')
      ? `${shown} is read as a key with no value. Put a space after its colon`
      : `${shown} is read as a key with no value. If it belongs to the text before the comma, put that in quotes`;
  }
  if (/^[^\s#]/.test(comment) && (source === '' || /^\d/.test(comment)))
    return `#${comment.slice(0, 40)} is read as a comment. If it is text, put the value in quotes`;
  if (typeof value !== 'number') return undefined;
  const isRounded = significant(source).length > 17 && !source.startsWith('0x');
  return isRounded || /^0\d$|^\+\d{7,}$|^\d{2,}e\d{2,}$/i.test(source)
    ? `${shown} is read as the number ${value}. If it is text, put it in quotes`
    : undefined;
}
