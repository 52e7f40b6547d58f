/** Stack traces. */
import type { MethodSite } from '../../../code/method-site.js';
import { type HeapObject, payloadOf } from '../../../heap/heap-object.js';
import type { ObjectArray } from '../../../heap/java-array.js';
import type { Method } from '../../../loading/method.js';
import { fillStackTraceElement, visibleSites } from '../../../reflection/stack-traces.js';
import type { NativeClass } from '../../native.js';

export const throwable: NativeClass = {
  className: 'java/lang/Throwable',
  methods: {
    fillInStackTrace({ vm, place }, self: HeapObject) {
      const isOwnFrame = ({ name, owner }: Method): boolean =>
        (name === 'fillInStackTrace' || name === '<init>') && self.cls.isSubtypeOf(owner);
      const sites = visibleSites(place, (method) => !isOwnFrame(method));
      const backtrace = vm.heap.newObject(self.cls.ancestry[0], vm.housekeeping);
      backtrace.notes().payload = sites;
      self.$backtrace = backtrace;
      self.$depth = sites.length;
      return self;
    },
  },
};

export const stackTraceElement: NativeClass = {
  className: 'java/lang/StackTraceElement',
  methods: {
    /** JDK 17 passes the exception, and later ones its backtrace. */
    initStackTraceElements({ vm }, elements: ObjectArray, source: HeapObject) {
      const sites = payloadOf<MethodSite[]>((source.$backtrace ?? source) as HeapObject);
      elements.data.forEach((element, index) =>
        fillStackTraceElement(vm, element as HeapObject, sites[index]),
      );
    },

    initStackTraceElement: ({ vm }, element: HeapObject, frame: HeapObject) =>
      fillStackTraceElement(vm, element, payloadOf<MethodSite>(frame)),
  },
};

export const nullPointerException: NativeClass = {
  className: 'java/lang/NullPointerException',
  methods: {
    /** As HotSpot with `-XX:-ShowCodeDetailsInExceptionMessages`. */
    getExtendedNPEMessage: () => null,
  },
};
