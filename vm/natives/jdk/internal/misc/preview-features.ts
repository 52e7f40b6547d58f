import type { NativeClass } from '../../../native.js';

export const previewFeatures: NativeClass = {
  className: 'jdk/internal/misc/PreviewFeatures',
  methods: { isPreviewEnabled: ({ vm }) => vm.options.enablePreview },
};
