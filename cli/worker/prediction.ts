/** The end of a run with `predict`: solves, confirms what it can, and reports the rest as potential. */
import type { Describer } from '../../detectors/describer.js';
import type { DataRace, Prediction } from '../../detectors/findings.js';
import type { Predict } from '../../detectors/predict/predict.js';
import type { Witness } from '../../detectors/predict/witness.js';
import { identityOf, variableOf } from '../../detectors/racy-variable.js';
import type { Confirmer } from '../../explorer/confirmer.js';
import type { Race } from '../../instrumentation/events/detector.js';

/** Each is another run of the program. */
const MAX_WITNESSES = 40;
const MAX_GUESSES = 8;

export interface PredictionSetting {
  readonly describer: Describer;
  /** Absent for a trace, which has no program to run. */
  readonly newConfirmer: (() => Confirmer) | undefined;
  isStopped(): boolean;
  /** A race that a witness's schedule has shown, whether or not it is the one predicted. */
  confirmed(finding: DataRace): void;
  unconfirmed(race: Race): void;
}

export async function concludePrediction(
  predict: Predict,
  setting: PredictionSetting,
): Promise<Prediction> {
  const { describer, newConfirmer, isStopped } = setting;
  const { witnesses, guesses, counts } = await predict.conclude(isStopped);
  const shown = new Set<string>();
  const idOf = ({ race }: Witness): string => identityOf(variableOf(race), describer).id;
  const isShown = (witness: Witness): boolean => shown.has(idOf(witness));
  let confirmer: Confirmer | undefined;
  const attempt = (all: readonly Witness[], limit: number): void => {
    let runs = 0;
    for (const witness of all) {
      if (newConfirmer === undefined || runs === limit || isStopped()) return;
      const legs = isShown(witness) ? undefined : witness.schedule();
      if (legs === undefined) continue;
      runs++;
      for (const finding of (confirmer ??= newConfirmer()).racesIn(legs)) {
        if (!shown.has(finding.id)) setting.confirmed(finding);
        shown.add(finding.id);
      }
    }
  };
  attempt(witnesses, MAX_WITNESSES);
  attempt(guesses, MAX_GUESSES);
  for (const witness of witnesses) if (!isShown(witness)) setting.unconfirmed(witness.race);
  const variables = (all: readonly Witness[]): number => new Set(all.map(idOf)).size;
  const confirmed = [...witnesses, ...guesses].filter(isShown);
  return {
    ...counts,
    predicted: variables([...witnesses, ...confirmed]),
    confirmed: variables(confirmed),
  };
}
