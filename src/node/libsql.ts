import type Database from 'libsql';
import { createRequire } from 'node:module';

/** Loads the native module at its first use, so a program that keeps runs in memory never does. */
export function openDatabase(path: string): Database.Database {
  const Connection = createRequire(import.meta.url)('libsql') as typeof Database;
  return new Connection(path);
}
