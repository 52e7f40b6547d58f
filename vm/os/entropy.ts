import { Random, RandomStream } from '../random.js';
import type { Vm } from '../vm.js';

/** Stands in for the system's randomness, so that `SecureRandom` follows the seed. */
export class Entropy {
  private readonly random: Random;

  constructor(vm: Vm) {
    this.random = new Random(vm.options.seed, RandomStream.Entropy);
  }

  fill(target: Uint8Array): Uint8Array {
    for (let index = 0; index < target.length; index++) target[index] = this.random.nextInt32();
    return target;
  }
}
