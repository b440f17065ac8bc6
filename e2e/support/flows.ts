/* Steps for the flows that tests import. */

export const numbers = (count) => Array.from({ length: count }, (_, at) => at + 1);

export const flowStep = (kind, id, input, more = {}) => ({
  id,
  component: `/flow/${kind}`,
  input,
  ...more,
});

/** A flow written out inside another. Its output is its last step's result. */
export const inline = (steps, more = {}) => ({
  $literal: { steps, output: { $step: steps.at(-1).id }, ...more },
});

export const each = (id, items, steps, input = {}, more = {}) =>
  flowStep('each', id, { items, flow: inline(steps), ...input }, more);

export const approval = (id, input = {}, more = {}) =>
  flowStep('approval', id, { message: 'Go on?', ...input }, more);

/** A Code step that is given its flow's input as `data`. */
export const codeOnInput = (id, body) => ({
  id,
  component: '/code',
  input: { source: `export default (data) => { ${body} }`, data: { $expr: 'input' } },
});

/** A request to `<id>/<the flow's input>`. */
export const requestForItem = (api, id, method = 'POST', more = {}) => ({
  id,
  component: '/http/request',
  input: { method, url: { $template: `${api.url}/${id}/{{ input }}` } },
  ...more,
});

export const undoneBy = (api, path) => ({
  compensate: { component: '/http/request', input: { method: 'POST', url: `${api.url}/${path}` } },
});

export const pathsOf = (api) => api.requests.map(({ path }) => path);
