/**
 * Plants races in a correct program. Its first line says how many units of work it does, such as
 * requests, and in phases of how many. Units of one phase may run at the same time. Each unit passes
 * once through every line `// PLACE expression`, where the expression gives the unit's number.
 */
import type { Finding } from '../../detectors/findings.js';
import type { Random } from '../../vm/random.js';
import { DECOYS, type PlantKind, RACES } from './plants.js';

/** A plant's object is shared by 4 to 256 consecutive units, spread evenly over that number's bits. */
const SHARER_BITS = { least: 2, most: 8 };
const RACES_PER_PROGRAM = 32;
const DECOYS_PER_PROGRAM = 5;
const PLACE = /\/\/ PLACE (.+)/g;
const IMPORTS = ['util', 'util.concurrent', 'util.concurrent.locks'];

export interface Plant {
  readonly className: string;
  readonly kind: PlantKind;
  readonly isRace: boolean;
  readonly first: number;
  readonly sharers: number;
  /** Whether its code also runs all along, on objects that are not shared, and so is never new. */
  readonly isOldCode: boolean;
  readonly places: { readonly use: number; readonly look: number };
}

export interface Planted {
  readonly source: string;
  readonly plants: readonly Plant[];
}

function drawPlant(program: string, number: number, random: Random): Plant {
  const [units, phase] = (/^\/\/ units: (\d+), in phases of (\d+)/.exec(program) as string[])
    .slice(1)
    .map(Number);
  const placeCount = [...program.matchAll(PLACE)].length;
  const isRace = number < RACES_PER_PROGRAM;
  const kinds = isRace ? RACES : DECOYS;
  const { least, most } = SHARER_BITS;
  const bits = least + (random.below(1000) / 1000) * (most - least);
  const sharers = Math.min(phase, Math.round(2 ** bits));
  return {
    className: `Plant${number}`,
    kind: kinds[number % kinds.length],
    isRace,
    first: random.below(units / phase) * phase + random.below(phase - sharers + 1),
    sharers,
    isOldCode: random.below(2) === 0,
    places: { use: random.below(placeCount), look: random.below(placeCount) },
  };
}

function classOf({ className, kind, first, sharers, isOldCode }: Plant): string {
  const caller = (side: string): string => `
    static void ${side}At(int unit) {
        boolean shares = unit >= ${first} && unit < ${first + sharers};
        if (!shares${isOldCode ? ' && unit % 32 != 0' : ''}) return;
        ${className} shared = SHARED;
        (shares ? shared : new ${className}()).${side}(unit, !shares || unit == ${first + (sharers >> 1)});
    }`;
  return `
// ${kind.name}
class ${className} {
    static final ${className} SHARED = new ${className}();
    ${kind.fields}
    void use(int unit, boolean isMiddle) { ${kind.use} }
    void look(int unit, boolean isMiddle) { ${kind.look ?? ''} }${caller('use')}${caller('look')}
}`;
}

function callsAt(place: number, unit: string, plants: readonly Plant[]): string {
  const calls = plants.flatMap(({ className, kind, places }) => [
    ...(places.use === place ? [`${className}.useAt(${unit});`] : []),
    ...(places.look === place && kind.look ? [`${className}.lookAt(${unit});`] : []),
  ]);
  return calls.join(' ');
}

export function plantIn(program: string, random: Random): Planted {
  const plants = Array.from({ length: RACES_PER_PROGRAM + DECOYS_PER_PROGRAM }, (_, number) =>
    drawPlant(program, number, random),
  );
  let place = 0;
  const calling = program.replace(PLACE, (_, unit: string) => callsAt(place++, unit, plants));
  const imports = IMPORTS.map((name) => `import java.${name}.*;`).join(' ');
  return { source: `${imports} ${calling}${plants.map(classOf).join('\n')}\n`, plants };
}

/** The planted race that a finding shows. Undefined if the finding is false. */
export function raceShownBy(finding: Finding, plants: readonly Plant[]): Plant | undefined {
  if (finding.kind !== 'data-race') return undefined;
  return plants.find(
    ({ className, isRace }) =>
      isRace &&
      finding.accesses.every(({ stack }) => stack.some((frame) => frame.class === className)),
  );
}
