/** The value of an Authorization header for `name:password`, which go as UTF-8. */
export const basicHeader = (user: string) =>
  `Basic ${btoa(Array.from(new TextEncoder().encode(user), (byte) => String.fromCharCode(byte)).join(''))}`;
