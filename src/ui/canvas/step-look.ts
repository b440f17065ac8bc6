import {
  ArrowDownUp,
  BellRing,
  BetweenHorizontalEnd,
  Binary,
  BookOpenText,
  Box,
  Calculator,
  CalendarClock,
  CalendarDays,
  CalendarRange,
  ChartColumn,
  CircleHelp,
  ClipboardList,
  Code,
  CodeXml,
  Columns3,
  Combine,
  CopyMinus,
  CornerDownRight,
  Database,
  DatabaseZap,
  Diff,
  FileCode,
  FileDown,
  FileInput,
  FilePlus,
  FileSearch,
  FileText,
  Funnel,
  Globe,
  Grid3x3,
  Hash,
  Hourglass,
  Layers,
  LayoutList,
  LetterText,
  List,
  ListStart,
  Megaphone,
  Merge,
  MessageSquareText,
  MoveRight,
  Package,
  PackageOpen,
  PencilLine,
  Puzzle,
  Repeat,
  RotateCw,
  Rows3,
  ScanText,
  Scissors,
  Sigma,
  Sparkles,
  Split,
  Table2,
  TableProperties,
  TextSearch,
  Timer,
  UserCheck,
  Workflow,
  type LucideIcon,
} from 'lucide-react';
import type { Step } from '../../flow/definition.ts';
import { isObject, mapValues, type Json } from '../../flow/json.ts';
import { referenceKind } from '../../flow/references.ts';
import { textOf } from '../../steps/card-text.ts';
import { catalogue } from '../../steps/catalogue.ts';

const ICONS = new Map(
  Object.entries({
    '/builtin/create_messages': MessageSquareText,
    '/builtin/eval': Workflow,
    '/builtin/get_blob': Database,
    '/builtin/iterate': RotateCw,
    '/builtin/load_file': FileInput,
    '/builtin/map': Repeat,
    '/builtin/noop': MoveRight,
    '/builtin/openai': Sparkles,
    '/builtin/put_blob': DatabaseZap,
    '/builtin/sleep': Timer,
    '/code': Code,
    '/code/handler': Puzzle,
    '/data/hash': Hash,
    '/data/set': PencilLine,
    '/date/convert': CalendarClock,
    '/date/convert-column': CalendarDays,
    '/date/difference': Hourglass,
    '/date/difference-column': CalendarRange,
    '/document/chunk': Scissors,
    '/document/classify': FileSearch,
    '/document/convert': BookOpenText,
    '/document/docling': ScanText,
    '/document/pages': BookOpenText,
    '/file/base64': Binary,
    '/file/create': FilePlus,
    '/file/text': FileText,
    '/flow/approval': UserCheck,
    '/flow/call': Workflow,
    '/flow/each': Repeat,
    '/flow/event': BellRing,
    '/flow/form': ClipboardList,
    '/flow/merge': Merge,
    '/flow/publish': Megaphone,
    '/flow/repeat': RotateCw,
    '/flow/start': CornerDownRight,
    '/flow/switch': Split,
    '/flow/wait': Timer,
    '/html/extract': TextSearch,
    '/html/items': LayoutList,
    '/html/table': Grid3x3,
    '/http/request': Globe,
    '/table/append': BetweenHorizontalEnd,
    '/table/chart': ChartColumn,
    '/table/compare': Diff,
    '/table/compute': Calculator,
    '/table/dedupe': CopyMinus,
    '/table/filter': Funnel,
    '/table/group': Sigma,
    '/table/join': Combine,
    '/table/limit': ListStart,
    '/table/pivot': TableProperties,
    '/table/read': Table2,
    '/table/rows': List,
    '/table/select': Columns3,
    '/table/sort': ArrowDownUp,
    '/table/unpivot': Rows3,
    '/table/write': FileDown,
    '/text/template': LetterText,
    '/xml/build': FileCode,
    '/xml/parse': CodeXml,
    '/xml/table': TableProperties,
    '/zip/pack': Package,
    '/zip/unpack': PackageOpen,
  }),
);

export function lookOf(component: string): { Icon: LucideIcon; title: string } {
  const { name = component, title = component } = catalogue.get(component) ?? {};
  return { Icon: ICONS.get(name) ?? Box, title };
}

/** What limits when a step runs. A branch needs no tag, since its wire says it. */
export function tagsOf({ variants, when }: Step, isOnBranch: boolean) {
  const tags = [];
  if (when !== undefined && !isOnBranch) {
    const text =
      isObject(when) && typeof when.$expr === 'string' ? when.$expr : textOf(spelledOut(when));
    const short = text
      .slice(0, 200)
      .replace(/\b(steps|input|variables)\.|\?(?=\.)/g, '')
      .replaceAll('!==', '≠')
      .replaceAll('===', '=');
    tags.push({ icon: CircleHelp, text: `if ${short}`, title: `Only when ${text.slice(0, 200)}` });
  }
  if (variants) {
    const text = variants.join(', ') || 'no variant';
    tags.push({ icon: Layers, text, title: `Only in: ${text}` });
  }
  return tags;
}

/** Deep enough for any card's text, and cheap even for megabytes of data. */
const DEPTH = 5;
const BREADTH = 12;

/** A value with each reference replaced by a name for it: `‹invoices›`. */
function spelledOut(value: Json, depth = DEPTH): Json {
  if (typeof value !== 'object' || value === null) return value;
  const kind = referenceKind(value);
  if (kind && isObject(value)) {
    const target = value[kind] ?? null;
    if (kind === '$literal' || kind === '$template') return target;
    if (kind === '$input' && (target ?? '$') === '$') return '‹input›';
    const part =
      typeof value.path === 'string'
        ? value.path.replace(/^\$?\.?(?=[^[])/, '.').replace(/^\$/, '')
        : '';
    return `‹${typeof target === 'string' ? target + part : kind}›`;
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
