/** Stack traces. */
import { type MethodSite, methodSitesOf } from '../../../code/method-site.js';
import { type HeapObject, payloadOf } from '../../../heap/heap-object.js';
import type { ObjectArray } from '../../../heap/java-array.js';
import { nullPointerMessage } from '../../../inspection/null-pointer-message.js';
import type { Method } from '../../../loading/method.js';
import { fillStackTraceElement, visibleSites } from '../../../reflection/stack-traces.js';
import type { NativeClass } from '../../native.js';

function isOwnFrame(exception: HeapObject, { name, owner }: Method): boolean {
  return (name === 'fillInStackTrace' || name === '<init>') && exception.cls.isSubtypeOf(owner);
}

export const throwable: NativeClass = {
  className: 'java/lang/Throwable',
  methods: {
    fillInStackTrace({ vm, place }, self: HeapObject) {
      const sites = visibleSites(place, (method) => !isOwnFrame(self, method));
      const backtrace = vm.heap.newObject(self.cls.ancestry[0], place);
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
    getExtendedNPEMessage({ vm }, self: HeapObject) {
      const backtrace = self.$backtrace as HeapObject | null;
      const sites = backtrace === null ? [] : [...methodSitesOf(backtrace.origin)];
      const site = sites.find(({ method }) => !isOwnFrame(self, method));
      return site === undefined || site.hidden
        ? null
        : vm.strings.createOrNull(nullPointerMessage(site.method, site.pc));
    },
  },
};
