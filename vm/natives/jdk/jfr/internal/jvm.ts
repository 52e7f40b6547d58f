/** This is a VM built without Flight Recorder, which the JDK learns from its natives' failing to link. */
import { JavaError } from '../../../../java-error.js';
import type { NativeClass } from '../../../native.js';

export const flightRecorder: NativeClass = {
  className: 'jdk/jfr/internal/JVM',
  methods: {
    registerNatives() {
      throw new JavaError('java/lang/UnsatisfiedLinkError', 'racecheck has no Flight Recorder');
    },
  },
};
