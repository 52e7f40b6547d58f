import type { LaunchOptions } from '../../../../launch-options.js';
import { callingMethods } from '../../../../reflection/stack-traces.js';
import { NANOS_PER_MILLI, NANOS_PER_SECOND } from '../../../../threads/virtual-clock.js';
import { type NativeClass, nothingToDo } from '../../../native.js';

const MAX_ADJUSTMENT = 2n ** 32n * NANOS_PER_SECOND;

export function runtimeArguments({ assertionSwitches, properties }: LaunchOptions): string[] {
  const definitions = Object.entries(properties).map(([key, value]) => `-D${key}=${value}`);
  return [...assertionSwitches, ...definitions];
}

export const virtualMachine: NativeClass = {
  className: 'jdk/internal/misc/VM',
  methods: {
    initialize: nothingToDo,
    getuid: () => BigInt(process.getuid?.() ?? -1),
    geteuid: () => BigInt(process.geteuid?.() ?? -1),
    getgid: () => BigInt(process.getgid?.() ?? -1),
    getegid: () => BigInt(process.getegid?.() ?? -1),

    getRuntimeArguments: ({ vm }) => vm.strings.createArray(runtimeArguments(vm.options)),

    /** The time, in nanoseconds after `seconds`; or -1 if that is too far from now. */
    getNanoTimeAdjustment({ vm, thread }, seconds: bigint) {
      const { clock } = vm.threads;
      const now =
        BigInt(clock.startMillis) * BigInt(NANOS_PER_MILLI) +
        BigInt(Math.floor(clock.read(thread)));
      const adjustment = now - seconds * NANOS_PER_SECOND;
      return adjustment > -MAX_ADJUSTMENT && adjustment < MAX_ADJUSTMENT ? adjustment : -1n;
    },

    latestUserDefinedLoader0({ place }) {
      for (const { owner } of callingMethods(place)) {
        if (!owner.jdk) return owner.loader.object;
      }
      return null;
    },
  },
};
