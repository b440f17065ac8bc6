import { isObject, mapValues, type Json, type JsonObject } from '../flow/json.ts';

/** The keys of a test case under which steps are named, as in `send#3/post` or `pay:compensate`. */
const BY_STEP = ['mocks', 'answers', 'steps'];

/** Makes a flow's test cases follow one of its steps, whose ids are `ids`, to a new id. */
export function renameInCases(
  test: JsonObject,
  ids: string[],
  from: string,
  to: string,
): JsonObject {
  const startsAt = (address: string, id: string) =>
    address.startsWith(id) && /^($|[#/:])/.test(address.slice(id.length));
  // An id may hold those signs too, so the longest one that fits is meant.
  const isMeant = (address: string) =>
    startsAt(address, from) && !ids.some((id) => id.length > from.length && startsAt(address, id));
  const inPart = (part: Json, key: string): Json =>
    isObject(part) && BY_STEP.includes(key)
      ? Object.fromEntries(
          Object.entries(part).map(([address, value]) => [
            isMeant(address) ? to + address.slice(from.length) : address,
            value,
          ]),
        )
      : part;
  const { cases } = test;
  if (!Array.isArray(cases)) return test;
  return { ...test, cases: cases.map((each) => (isObject(each) ? mapValues(each, inPart) : each)) };
}
