/** The choices that steer the search. They change how soon it ends, never whether its result is true. */
export interface Tactics {
  /** A route that has not mattered for this many rounds is dropped. */
  readonly idleRounds: number;
  /** The share of the guide that lasts a round. */
  readonly memory: number;
  /** Short routes make small programs and light certificates, so each step counts as this much water. */
  readonly stepCost: number;
  /** A trial of a split stops after this many pivots: by then it shows which split is best. */
  readonly trialPivots: number;
  /** A program is left unfinished once it needs this many drops an hour more than the park has. */
  readonly overshoot: number;
  /** Whether a pivot counts once for each row of its program, which follows the time that it takes. */
  readonly countsRows: boolean;
}

export const QUICKEST: Tactics = {
  idleRounds: 2,
  memory: 0.7,
  stepCost: 0.05,
  trialPivots: 80,
  overshoot: 0.005,
  countsRows: true,
};

/** `generate --contest` keeps the parks that these certify in time. So a change to them changes what a seed gives. */
export const FOR_CONTEST_SEEDS: Tactics = {
  idleRounds: 3,
  memory: 0.5,
  stepCost: 0.02,
  trialPivots: Infinity,
  overshoot: Infinity,
  countsRows: false,
};
