/** The JDK classes behind the platform's management beans. */
import { flags, hotSpotDiagnostic } from './com/sun/management/internal/hotspot-diagnostic.js';
import {
  containerMetrics,
  operatingSystem,
} from './com/sun/management/internal/operating-system-impl.js';
import { threadSnapshot } from './jdk/internal/vm/thread-snapshot.js';
import type { NativeClass } from './native.js';
import { MEMORY_BEANS } from './sun/management/memory-impl.js';
import { threadImpl } from './sun/management/thread-impl.js';
import { classLoading, vmManagement } from './sun/management/vm-management.js';

export const MANAGEMENT_NATIVES: readonly NativeClass[] = [
  ...[vmManagement, classLoading, threadImpl, threadSnapshot],
  ...[operatingSystem, containerMetrics, flags, hotSpotDiagnostic],
  ...MEMORY_BEANS,
];
