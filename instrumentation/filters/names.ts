export const FILTER_NAMES = ['span', 'redundant', 'escape'] as const;
export type FilterName = (typeof FILTER_NAMES)[number];

/** Those that lose no racy variable, and pay for themselves. */
export const DEFAULT_FILTERS: readonly FilterName[] = ['span', 'redundant'];
