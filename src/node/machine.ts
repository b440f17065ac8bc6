import { constants, open, realpath } from 'node:fs/promises';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { formatSize } from '../engine/describe.ts';
import type { Machine } from '../engine/ports.ts';
import { LIMITS } from '../tables/limits.ts';

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** Judges the path as written first, so that a flow cannot learn what exists outside the folder. */
async function locate(folder: string, path: string): Promise<string> {
  const outside = new Error(
    `"${path}" leads out of the flow's folder, ${folder}. Move the file into that folder.`,
  );
  const root = await realpath(folder);
  const written = resolve(root, path);
  if (!isInside(root, written) && !isInside(resolve(folder), written)) throw outside;
  const real = await realpath(written);
  if (!isInside(root, real)) throw outside;
  return real;
}

async function read(folder: string, path: string) {
  const real = await locate(folder, path);
  // Opening a named pipe would otherwise wait for a writer.
  const file = await open(real, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  try {
    const found = await file.stat();
    if (!found.isFile()) throw new Error(`"${path}" is not a file.`);
    if (found.size > LIMITS.textBytes) {
      throw new Error(
        `"${path}" has ${formatSize(found.size)}, and at most ${formatSize(LIMITS.textBytes)} can be loaded. Give it with --file, and read it with /table/read.`,
      );
    }
    return { path: real, bytes: await file.readFile() };
  } finally {
    await file.close();
  }
}

/** This computer, as far as steps may use it. */
export const machine: Machine = {
  environment: process.env,

  async readFile(folder, path) {
    try {
      return await read(folder, path);
    } catch (cause) {
      const { code } = cause as NodeJS.ErrnoException;
      if (code === undefined) throw cause;
      const isAbsent = ['ENOENT', 'ENOTDIR', 'ERR_INVALID_ARG_VALUE'].includes(code);
      const message = isAbsent
        ? `There is no file "${path}" in ${folder}.`
        : `"${path}" in ${folder} cannot be read (${code}).`;
      throw new Error(message, { cause });
    }
  },
};
