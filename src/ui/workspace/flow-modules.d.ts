/** A flow file that is read when the app is built: see vite.config.ts. */
declare module '*.yaml?flow' {
  const flow: import('../../flow/definition.ts').Flow;
  export default flow;
}
