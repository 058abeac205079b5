import { type Browser, type LaunchOptions, launch as start } from 'puppeteer-core';
import { type BrowserName, findBrowser } from './find-browser';

/** What keeps Firefox on loopback, beyond the preferences that Puppeteer sets. */
const OFFLINE = {
  'app.normandy.enabled': false,
  'app.update.auto': false,
  'browser.region.network.url': '',
  'browser.region.update.enabled': false,
  'browser.topsites.contile.enabled': false,
  'dom.push.connection.enabled': false,
  'extensions.blocklist.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'network.captive-portal-service.enabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'toolkit.telemetry.enabled': false,
  'toolkit.telemetry.server': 'data:,',
  // For any service that the list above misses: no proxy, and no name is looked up.
  'network.proxy.type': 0,
  'network.trr.mode': 5,
  'network.dns.disabled': true,
};

const ONE_PROCESS = { 'dom.ipc.processCount': 1, 'dom.ipc.processPrelaunch.enabled': false };

const OPTIONS: Record<BrowserName, LaunchOptions> = {
  chromium: {
    browser: 'chrome',
    // The sandbox cannot start as root, which is how CI containers run.
    args: ['--no-sandbox', '--disable-gpu', '--disable-quic', '--no-proxy-server'],
  },
  firefox: {
    browser: 'firefox',
    // One process for all tabs, since starting another takes longer than most tests.
    extraPrefsFirefox: { ...OFFLINE, ...ONE_PROCESS },
    // Without it, a release build ignores `services.settings.server`.
    env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' },
  },
};

export function launch(name: BrowserName): Promise<Browser> {
  return start({
    ...OPTIONS[name],
    executablePath: findBrowser(name),
    defaultViewport: { width: 1280, height: 800 },
  });
}
