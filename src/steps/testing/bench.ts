import { storeFile } from '../../blobs/file.ts';
import { checkAgainst, sentence } from '../../flow/issues.ts';
import { listRows } from '../../tables/table.ts';
import { tableContext } from '../../tables/testing/tables.ts';

/** Runs steps one at a time on one store, with their inputs checked as the engine checks them. */
export function stepBench(types, more = {}, pieceSize = Infinity) {
  const context = { ...tableContext(pieceSize), ...more };
  async function run(name, input) {
    const type = types.find((each) => each.name === name);
    const { value, issues } = checkAgainst(type.input, input);
    if (issues) throw new Error(sentence(issues[0].path, issues[0].complaint, 'It'));
    return type.run(value, context);
  }
  return {
    context,
    run,
    rows: async (name, input) => listRows(await run(name, input), context),
    file: (name, content) => storeFile(context.blobs, name, Buffer.from(content)),
    text: async (file) => Buffer.from(await context.blobs.bytes(file.blob)).toString(),
  };
}
