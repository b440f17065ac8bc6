// Which columns an operator makes. Forms ask too, before any run, so none of this may throw.

export function groupedColumns(
  by: string[],
  aggregates: { op?: string; field?: string; as?: string }[],
): string[] {
  return [
    ...by,
    ...aggregates.map(({ op = '', field, as }) => as || (field ? `${op}_${field}` : op)),
  ];
}

export interface Selection {
  columns: string[];
  rest?: boolean;
  drop: string[];
  rename: { field?: string; as?: string }[];
}

export function selectedColumns(given: string[], { columns, rest, drop, rename }: Selection) {
  const others = rest || columns.length === 0 ? given : [];
  return [...columns, ...others.filter((field) => !columns.includes(field))]
    .filter((field) => !drop.includes(field))
    .map((field) => ({ field, as: rename.find((each) => each.field === field)?.as || field }));
}

/** `name`, or if that is taken `name_2` and so on. It is then taken too. */
export function claimName(name: string, taken: Set<string>): string {
  let free = name;
  for (let count = 2; taken.has(free); count++) free = `${name}_${count}`;
  taken.add(free);
  return free;
}

/** The right table's columns that a join adds. A key that has one name on both sides is there once. */
export function joinedColumns(
  left: string[],
  right: string[],
  { on, rightOn, suffix }: { on: string[]; rightOn: string[]; suffix: string },
) {
  const isShared = (field: string) =>
    left.includes(field) &&
    on.some((name, at) => name === field && (rightOn[at] ?? name) === field);
  const taken = new Set([...left, ...right]);
  return right
    .filter((field) => !isShared(field))
    .map((field) => ({
      field,
      as: left.includes(field) ? claimName(field + suffix, taken) : field,
    }));
}

/** Columns of its own that follow a key's, and give way to those. */
function afterKey(on: string[], names: string[]): string[] {
  const taken = new Set(on);
  return [...on, ...names.map((name) => claimName(name, taken))];
}

/** The tables that a comparison makes. */
export function comparedColumns(left: string[], right: string[], on: string[]) {
  return {
    differences: afterKey(on, ['change', 'column', 'old', 'new']),
    added: right,
    removed: left,
    changed: afterKey(on, ['column', 'old', 'new', 'difference']),
    changedRows: right,
    duplicates: afterKey(on, ['oldRows', 'newRows']),
  };
}

/** With only one of the two lists, the other is all the remaining columns. */
export function unpivotedColumns(given: string[], keep: string[], columns: string[]) {
  const without = (names: string[]) => given.filter((name) => !names.includes(name));
  return {
    kept: keep.length > 0 || columns.length === 0 ? keep : without(columns),
    turned: columns.length > 0 ? columns : without(keep),
  };
}

/** The column that a formula fills. */
export const targetOf = ({ as, field }: { as?: string; field?: string }) => as || field || '';
