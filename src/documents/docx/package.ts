import type { Archive, ArchiveEntry } from '../../blobs/archive.ts';
import { elementsOf, type Xml } from './xml.ts';

export interface Part {
  entry?: ArchiveEntry;
  /** The targets of its relationships, by id. */
  links: Map<string, string>;
  /** Its elements at a depth. The root is at 0. */
  elements: (depth: number) => AsyncGenerator<Xml>;
  /** The part that it relates to in a way, such as `styles`. An absent one has no elements. */
  related: (type: string) => Promise<Part>;
}

/** The root of an Office file, from which its parts are found. Their names vary by program. */
export function openPackage(
  fileName: string,
  archive: Archive,
  signal: AbortSignal,
): Promise<Part> {
  async function partAt(path: string | undefined): Promise<Part> {
    const entry = path ? archive.find(path) : undefined;
    const list =
      path === undefined ? undefined : archive.find(path.replace(/[^/]*$/, '_rels/$&.rels'));
    const [links, byType] = [new Map<string, string>(), new Map<string, string>()];
    for await (const { attributes } of elementsOf(fileName, list, 1, signal)) {
      const target = attributes.get('Target') ?? '';
      links.set(attributes.get('Id') ?? '', target);
      byType.set(attributes.get('Type')?.split('/').at(-1) ?? '', target);
    }
    return {
      entry,
      links,
      elements: (depth) => elementsOf(fileName, entry, depth, signal),
      related(type) {
        const target = byType.get(type)?.replace(/^\.\//, '');
        const folder = target?.startsWith('/') ? '' : (path ?? '').replace(/[^/]*$/, '');
        return partAt(target && folder + target);
      },
    };
  }
  return partAt('');
}

export async function listOf(part: Part): Promise<Xml[]> {
  for await (const root of part.elements(0)) return root.children;
  return [];
}
