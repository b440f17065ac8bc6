// Bundled and put into a page, where it runs the suite of every adapter on the built library.
import { IndexedDBStorageAdapter, SilentLogger, WorkflowEngine } from 'millrace';
import { adapterSuite } from '../../src/library/testing/adapter-suite.ts';

export async function check(name) {
  const engines = [];
  const another = () => {
    const storage = new IndexedDBStorageAdapter({ name });
    engines.push(new WorkflowEngine({ storage, logger: new SilentLogger() }));
    return engines.at(-1);
  };
  await adapterSuite[name](another(), another);
  await Promise.all(engines.map((engine) => engine.shutdown()));
}
