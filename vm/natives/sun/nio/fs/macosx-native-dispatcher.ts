/** What `java.nio.file` asks of Apple's frameworks. */
import type { JavaArray } from '../../../../heap/java-array.js';
import type { NativeClass } from '../../../native.js';

/** By Core Foundation's numbers. */
const NORMAL_FORMS = ['NFD', 'NFKD', 'NFC', 'NFKC'];

export const macOsNativeDispatcher: NativeClass = {
  className: 'sun/nio/fs/MacOSXNativeDispatcher',
  methods: {
    normalizepath({ vm, place }, path: JavaArray<Uint16Array>, form: number) {
      const given = Array.from(path.data, (unit) => String.fromCharCode(unit)).join('');
      const text = given.normalize(NORMAL_FORMS[form]);
      const normal = vm.heap.newArray<Uint16Array>(path.cls, text.length, place);
      for (let index = 0; index < text.length; index++) normal.data[index] = text.charCodeAt(index);
      return normal;
    },
  },
};

export const utiFileTypeDetector: NativeClass = {
  className: 'sun/nio/fs/UTIFileTypeDetector',
  /** Node cannot ask Launch Services. For a type that it is not told, the JDK uses its own table. */
  methods: { probe0: () => null },
};
