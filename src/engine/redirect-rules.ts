/* What `fetch` does with a redirect, for those who follow one by hand. */

export const REDIRECTS = [301, 302, 303, 307, 308];
export const MOST_REDIRECTS = 20;

/** Whether the next request is a GET without a body. `method` is in capitals. */
export const becomesGet = (status: number, method: string) =>
  status === 303 ? method !== 'HEAD' : status < 303 && method === 'POST';
