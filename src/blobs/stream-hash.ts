// A module of its own, so that loading it on demand brings in one algorithm and not all of them.
export { createSHA256 } from 'hash-wasm';
