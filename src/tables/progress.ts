/** How far a long piece of work is. One that goes through its data twice starts again at 0. */
export interface Progress {
  done: number;
  /** Left out while it is not known. */
  total?: number;
  unit: 'rows' | 'bytes' | 'pages' | 'files';
}
