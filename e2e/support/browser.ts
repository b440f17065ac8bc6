import { chromium, type BrowserContext } from '@playwright/test';
import { once } from 'node:events';
import { findChromium } from '../../scripts/chromium.js';
import { App } from './app.ts';

/** Parts of Chromium's own window, which would cost each test's browser more processes. */
const UNUSED = [
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'PreloadTopChromeWebUI',
  'InitialWebUI',
  'WebUIReloadButton',
  'SpareRendererForSitePerProcess',
  'OptimizationHints',
  'MediaRouter',
  'Translate',
];

const FLAGS = [
  '--allow-loopback-in-peer-connection',
  `--disable-features=WebRtcHideLocalIpsWithMdns,${UNUSED.join()}`,
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--disable-quic',
  // Without a graphics card it would be emulated, which costs more than drawing without one.
  '--disable-gpu',
];

/** Runs in each page. Where the tests have no network of their own, this keeps peers on loopback. */
function dropOtherCandidates() {
  if (typeof RTCPeerConnection === 'undefined') return;
  const { addIceCandidate, setRemoteDescription } = RTCPeerConnection.prototype;
  const isForeign = (line) =>
    line.includes('candidate:') && !/ (127\.0\.0\.1|::1) \d+ typ/.test(line);
  RTCPeerConnection.prototype.addIceCandidate = async function (candidate) {
    if (!isForeign(candidate?.candidate ?? '')) await addIceCandidate.call(this, candidate);
  };
  RTCPeerConnection.prototype.setRemoteDescription = function ({ type, sdp }) {
    const kept = sdp.split('\r\n').filter((line) => !isForeign(line));
    return setRemoteDescription.call(this, { type, sdp: kept.join('\r\n') });
  };
}

/** One person's Chromium: a process of its own, with its profile and so its IndexedDB on disk. */
export class Browser {
  context: BrowserContext | undefined;
  /** Uncaught errors in any of its pages. */
  readonly errors = [];
  readonly requests = [];

  constructor(
    private readonly profile,
    private readonly options = {},
  ) {}

  /** Opens a tab, starting the browser first if it is not running. */
  async open(url) {
    this.context ??= await this.launch();
    const page = await this.context.newPage();
    await page.goto(url);
    return new App(page);
  }

  async quit() {
    await this.context?.close();
    this.context = undefined;
  }

  /** SIGKILL for every process at once: nothing gets to flush or to say goodbye. */
  async kill() {
    const session = await this.context.browser().newBrowserCDPSession();
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    const closed = once(this.context, 'close');
    process.kill(-processInfo.find(({ type }) => type === 'browser').id, 'SIGKILL');
    await closed;
    this.context = undefined;
  }

  private async launch() {
    const context = await chromium.launchPersistentContext(this.profile, {
      executablePath: findChromium(),
      args: FLAGS,
      viewport: { width: 1440, height: 900 },
      // Without these, Chromium offers no loopback candidates.
      permissions: ['camera', 'microphone'],
      ...this.options,
    });
    context.setDefaultTimeout(30_000);
    context.on('weberror', (error) => this.errors.push(error.error()));
    context.on('request', (request) => this.requests.push(request.url()));
    await context.addInitScript(dropOtherCandidates);
    return context;
  }
}
