import {
  Box,
  Code,
  FileDown,
  FileText,
  Funnel,
  Globe,
  List,
  Sigma,
  Table2,
  Timer,
  type LucideIcon,
} from 'lucide-react';
import type { Step } from '../../flow/definition.ts';
import { isObject, mapValues, type Json } from '../../flow/json.ts';
import { referenceKind } from '../../flow/references.ts';
import { catalogue } from '../../steps/catalogue.ts';

const ICONS = new Map([
  ['/code', Code],
  ['/file/text', FileText],
  ['/flow/wait', Timer],
  ['/http/request', Globe],
  ['/table/filter', Funnel],
  ['/table/group', Sigma],
  ['/table/read', Table2],
  ['/table/rows', List],
  ['/table/write', FileDown],
]);

export function lookOf(component: string): { Icon: LucideIcon; title: string } {
  return { Icon: ICONS.get(component) ?? Box, title: catalogue.get(component)?.title ?? component };
}

/** Deep enough for any card's text, and cheap even for megabytes of data. */
const DEPTH = 3;
const BREADTH = 12;

/** A value with each reference replaced by a name for it: `‹invoices›`. */
function spelledOut(value: Json, depth = DEPTH): Json {
  if (typeof value !== 'object' || value === null) return value;
  const kind = referenceKind(value);
  if (kind && isObject(value)) {
    const target = value[kind] ?? null;
    if (kind === '$literal' || kind === '$template') return target;
    return `‹${typeof target === 'string' ? target : kind}›`;
  }
  if (depth === 0) return null;
  return Array.isArray(value)
    ? value.slice(0, BREADTH).map((item) => spelledOut(item, depth - 1))
    : mapValues(value, (item) => spelledOut(item, depth - 1));
}

/** What a step does, in a few words: `days > 30`. */
export function summaryOf({ component, input = {} }: Step): string {
  const spelled = spelledOut(input);
  return (isObject(spelled) ? catalogue.get(component)?.describe(spelled).slice(0, 200) : '') ?? '';
}
