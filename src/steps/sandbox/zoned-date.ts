import type { QuickJSContext, Scope } from 'quickjs-emscripten-core';
import { ZoneClock } from '../../flow/zone-clock.ts';

/** Runs inside QuickJS, which knows only the device's zone. Gives a `Date` that asks the host. */
const ZONED_DATE = String.raw`(Native, wallAt, timeAt, localize) => {
  const proto = Native.prototype;
  const { getTime, setTime } = proto;
  const define = (name, value) => Object.defineProperty(proto, name, { value });
  const wall = (date) => new Native(wallAt(getTime.call(date)));

  for (const part of ['FullYear', 'Month', 'Date', 'Day', 'Hours', 'Minutes', 'Seconds']) {
    define('get' + part, function () { return wall(this)['getUTC' + part](); });
    if (part !== 'Day') define('set' + part, function (...values) {
      return setTime.call(this, timeAt(wall(this)['setUTC' + part](...values)));
    });
  }
  define('getYear', function () { return this.getFullYear() - 1900; });
  define('getTimezoneOffset', function () { return (getTime.call(this) - wall(this)) / 60000; });

  const text = (name, write) => define(name, function (...options) {
    return isNaN(getTime.call(this)) ? 'Invalid Date' : write(this, ...options);
  });
  const two = (number) => String(Math.floor(number)).padStart(2, '0');
  text('toDateString', (date) => wall(date).toUTCString().replace(/, (\d+) (\w+) (\S+).*/, ' $2 $1 $3'));
  text('toTimeString', (date) => {
    const ahead = -date.getTimezoneOffset();
    const size = Math.abs(ahead);
    return wall(date).toUTCString().slice(-12) + (ahead < 0 ? '-' : '+') + two(size / 60) + two(size % 60);
  });
  text('toString', (date) => date.toDateString() + ' ' + date.toTimeString());
  for (const name of ['toLocaleString', 'toLocaleDateString', 'toLocaleTimeString']) {
    text(name, (date, locale, options) => localize(JSON.stringify([name, +date, locale, options])));
  }

  const ZONED = /^[+-]?\d{4,6}(-\d\d){0,2}$|\d\s*Z\b|(?<![a-z])(GMT|UTC?|[ECMP][SD]T|[WCE]ES?T)\b|:\d\d(\.\d+)?\s*([AP]M\s*)?[+-]\d/i;
  function parse(value) {
    const given = String(value);
    if (ZONED.test(given)) return Native.parse(given);
    return timeAt(Native.parse(given + (/\dT\d/.test(given) ? 'Z' : ' UTC')));
  }
  function Date(...values) {
    if (!new.target) return new Native().toString();
    if (values.length > 1) values = [timeAt(Native.UTC(...values))];
    else if (typeof values[0] === 'string') values = [parse(values[0])];
    return Reflect.construct(Native, values, new.target);
  }
  define('constructor', Date);
  return Object.assign(Date, { prototype: proto, now: Native.now, UTC: Native.UTC, parse });
}`;

/** The above is compiled when code first looks at `Date`, so other code does not pay for it. */
const ON_FIRST_USE = `(source, ...host) => {
  const [Native, evaluate] = [Date, eval];
  const set = (value) => Object.defineProperty(globalThis, 'Date', { value, writable: true }).Date;
  Object.defineProperty(globalThis, 'Date', { set, get: () => set(evaluate(source)(Native, ...host)) });
}`;

type Localizing = [
  method: 'toLocaleString' | 'toLocaleDateString' | 'toLocaleTimeString',
  time: number,
  locale: string | null,
  options: Intl.DateTimeFormatOptions | null,
];

/** Makes `Date` follow a zone. Without a locale it writes American English, not the device's. */
export function setTimeZone(vm: QuickJSContext, scope: Scope, timeZone: string): void {
  const converter = (method: 'wallAt' | 'timeAt') =>
    vm.newFunction(method, (time) =>
      vm.newNumber(ZoneClock.of(timeZone)[method](vm.getNumber(time))),
    );
  const localize = vm.newFunction('localize', (json) => {
    const [method, time, locale, options] = JSON.parse(vm.getString(json)) as Localizing;
    const text = new Date(time)[method]([locale ?? [], 'en-US'].flat(), { timeZone, ...options });
    // Platforms differ in the space before AM and PM.
    return vm.newString(text.replaceAll('\u202f', ' '));
  });
  const given = [vm.newString(ZONED_DATE), converter('wallAt'), converter('timeAt'), localize];
  const install = vm.unwrapResult(vm.evalCode(ON_FIRST_USE, 'dates', { type: 'global' }));
  for (const handle of [...given, install]) scope.manage(handle);
  scope.manage(vm.unwrapResult(vm.callFunction(install, vm.undefined, given)));
}
