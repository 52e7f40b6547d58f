import type { Pipeline } from '../../instrumentation/pipeline.js';
import { PRIMITIVE_NAMES, type PrimitiveKind } from '../classfile/descriptors.js';
import type { Host } from '../host.js';
import type { LaunchOptions } from '../launch-options.js';
import { ImageMapping } from '../natives/jdk/internal/jimage/native-image-buffer.js';
import { RunningTests } from '../testing/running-tests.js';
import { RandomScheduler } from '../threads/random-scheduler.js';
import { Vm } from '../vm.js';
import { Journal } from './journal.js';
import { Stepper } from './stepper.js';

/** A VM with the parts that a search needs. */
export function searchableVm(options: LaunchOptions, pipeline: Pipeline, host: Host): Vm {
  const vm = new Vm(options, pipeline, new RandomScheduler(options.seed, options.edition), host);
  vm.stepper = new Stepper(vm);
  vm.journal = new Journal(vm, vm.stepper);
  return vm;
}

/** Kept code refers to these, so they must be older than the first checkpoint. */
export function makeLastingParts(vm: Vm): void {
  for (const kind of Object.keys(PRIMITIVE_NAMES)) vm.classes.primitive(kind as PrimitiveKind);
  vm.service(RunningTests);
  vm.service(ImageMapping);
}
