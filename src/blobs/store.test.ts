import { describe } from 'vitest';
import { MemoryChunks } from './memory-chunks.ts';
import { blobSuite } from './testing/blob-suite.ts';

describe('blobs in memory', () => blobSuite(() => new MemoryChunks()));
