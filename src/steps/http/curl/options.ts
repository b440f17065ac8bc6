/** A long option without its dashes, or `url`. A flag's value is empty. */
export type Option = [name: string, value: string];

const listed = (names: string) => names.trim().split(/\s+/);

const SHORT = new Map(
  listed(`
    A:user-agent b:cookie c:cookie-jar C:continue-at d:data D:dump-header e:referer E:cert f:fail
    F:form g:globoff G:get H:header i:include I:head J:remote-header-name k:insecure K:config
    L:location m:max-time n:netrc N:no-buffer o:output O:remote-name r:range s:silent S:show-error
    T:upload-file u:user U:proxy-user v:verbose w:write-out x:proxy X:request y:speed-time
    Y:speed-limit z:time-cond #:progress-bar
  `).map((pair) => [pair.charAt(0), pair.slice(2)]),
);

const WITH_VALUE = new Set(
  listed(`
    aws-sigv4 cacert capath cert cert-type ciphers config connect-timeout connect-to continue-at
    cookie cookie-jar data data-ascii data-binary data-raw data-urlencode dns-servers dump-header
    form form-string header interface json key key-type limit-rate max-filesize max-redirs max-time
    netrc-file noproxy oauth2-bearer output output-dir pass pinnedpubkey proto proto-redir proxy
    proxy-header proxy-user range referer request resolve retry retry-delay retry-max-time socks5
    socks5-hostname speed-limit speed-time stderr time-cond tls-max trace trace-ascii unix-socket
    upload-file url url-query user user-agent variable write-out
  `),
);

/** They change only what curl prints, or ask for what a step does anyway. */
export const NEEDLESS = new Set(
  listed(`
    basic compressed dump-header fail fail-with-body globoff http1.1 http2 include location
    no-buffer no-progress-meter progress-bar remote-header-name show-error silent verbose write-out
  `),
);

export function optionsOf(words: string[]): Option[] {
  const options: Option[] = [];
  const rest = words.toReversed();
  function add(name: string, attached = '') {
    const value = attached || (WITH_VALUE.has(name) ? rest.pop() : '');
    if (value === undefined) throw new Error(`The command ends before the value of --${name}.`);
    options.push([name, value]);
  }
  for (let word = rest.pop(); word !== undefined; word = rest.pop()) {
    const [, long, attached] = /^--([\w.-]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (long !== undefined) add(long, attached);
    else if (!word.startsWith('-')) options.push(['url', word]);
    else {
      // Flags may be bundled, and the last of them may have its value attached: -sSXPOST.
      for (let at = 1; at < word.length && word !== '--'; at++) {
        const name = SHORT.get(word.charAt(at)) ?? word.charAt(at);
        add(name, WITH_VALUE.has(name) ? word.slice(at + 1) : '');
        if (WITH_VALUE.has(name)) break;
      }
    }
  }
  return options;
}
