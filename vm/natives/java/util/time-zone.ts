import fs from 'node:fs';
import { attempt } from '../../../os/errno.js';
import type { NativeClass } from '../../native.js';

const MINUTES_PER_HOUR = 60;
const FIXED_OFFSET_RULE = /^(?:[a-z]{3,}|<[^>]+>)([+-]?)(\d+)(?::(\d+))?$/i;

function configuredZone(): string | undefined {
  return (
    attempt(() => fs.readFileSync('/etc/timezone', 'utf8').split('\n')[0]) ||
    attempt(() => fs.readlinkSync('/etc/localtime').split('zoneinfo/')[1])
  );
}

/** `Intl` comes last because it takes tens of milliseconds to start. */
function systemZone(): string | undefined {
  const zone =
    process.env.TZ || configuredZone() || new Intl.DateTimeFormat().resolvedOptions().timeZone;
  return zone?.replace(/^:?(posix\/)?/, '');
}

/** Node ignores most POSIX rules in `TZ`, such as `IST-5:30`, whose offset counts westward. */
function minutesEastAt(millis: number): number {
  const fixed = FIXED_OFFSET_RULE.exec(process.env.TZ ?? '');
  if (fixed === null) return -new Date(millis).getTimezoneOffset();
  const [, sign, hours, minutes = '0'] = fixed;
  return (sign === '-' ? 1 : -1) * (Number(hours) * MINUTES_PER_HOUR + Number(minutes));
}

function offsetId(minutesEast: number): string {
  if (minutesEast === 0) return 'GMT';
  const minutes = Math.abs(minutesEast);
  const parts = [Math.floor(minutes / MINUTES_PER_HOUR), minutes % MINUTES_PER_HOUR];
  return `GMT${minutesEast < 0 ? '-' : '+'}${parts.map((part) => String(part).padStart(2, '0')).join(':')}`;
}

export const timeZone: NativeClass = {
  className: 'java/util/TimeZone',
  methods: {
    getSystemTimeZoneID: ({ vm }) => vm.strings.createOrNull(systemZone()),
    getSystemGMTOffsetID: ({ vm }) =>
      vm.strings.create(offsetId(minutesEastAt(vm.threads.clock.startMillis))),
  },
};
