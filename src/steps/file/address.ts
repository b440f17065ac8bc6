/** Where markup is wanted, people often give the address of the page that has it. */
export function refuseAddress(source: string): string {
  if (!/^https?:\/\/\S+$/.test(source.trim())) return source;
  throw new Error('"source" is an address. Fetch it with /http/request, and wire that step here.');
}
