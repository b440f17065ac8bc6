import { z } from 'zod';
import type { FieldHints } from '../../engine/step-type.ts';
import { DECIMAL_MARKS } from '../../tables/choices.ts';

/* How a CSV file is spelt, for reading and for writing. `placeholder` says what holds otherwise. */

export const separatorInput = (placeholder: string, hints?: FieldHints) =>
  z
    .string()
    .regex(/^(?:[^"\r\n]|tab)$/, 'must be one character other than a quote, or the word tab')
    .optional()
    .meta({
      title: 'Separator',
      description: 'The character between the cells of CSV, or the word tab.',
      placeholder,
      advanced: true,
      ...hints,
    });

export const decimalMarkInput = (placeholder: string, hints?: FieldHints) =>
  z
    .enum(DECIMAL_MARKS)
    .optional()
    .meta({
      title: 'Decimal mark',
      labels: { point: 'Point (1,234.5)', comma: 'Comma (1.234,5)' },
      placeholder,
      advanced: true,
      ...hints,
    });
