/** The start of a command, with the prompt or the code fence that is often copied along. */
export const CURL_START = /^\s*(?:```\w*\s+)?(?:[$%>#] +|[A-Z]:\\[^>\n]*> *)?curl(?:\.exe)?(?=\s)/i;

export const isCurl = (text: string) => CURL_START.test(text);
