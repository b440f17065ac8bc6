/** Three requests, each with its idempotency key, and a Code step among them. */
export function orders(api) {
  const call = (key) => ({
    key,
    name: key,
    async handler({ idempotencyKey, input, signal }) {
      const headers = { 'Idempotency-Key': idempotencyKey };
      const request = { method: 'POST', headers, body: String(input.order), signal };
      return (await fetch(`${api}/${key}`, request)).json();
    },
  });
  const source = 'export default (data: { path: string }) => data.path.toUpperCase()';
  const shout = (key) => ({
    key: `${key}d`,
    component: '/code',
    input: { source, data: { $step: key } },
  });
  return {
    kind: 'order',
    name: 'Order',
    steps: [call('reserve'), shout('reserve'), call('charge'), shout('charge'), call('ship')],
  };
}
