import type { Reference } from '../../../heap/values.js';
import type { NativeClass } from '../../native.js';

export const processEnvironment: NativeClass = {
  className: 'java/lang/ProcessEnvironment',
  methods: {
    /** Names and values, in turn. */
    environ({ vm: { heap, classes }, place }) {
      const texts = Object.entries(process.env).flat();
      const arrayClass = classes.primitive('B').arrayClass().arrayClass();
      const array = heap.newArray<Reference[]>(arrayClass, texts.length, place);
      texts.forEach(
        (text, index) => (array.data[index] = heap.byteArrayOf(Buffer.from(text ?? ''), place)),
      );
      return array;
    },
  },
};
