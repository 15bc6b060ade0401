/** The choices that steer the search. They change how soon it ends, never whether its result is true. */
export interface Tactics {
  /** A route whose row has been slack for this many rounds is removed from the linear program. */
  readonly idleRounds: number;
  /** The share of the smoothed watering that is kept from one round to the next. */
  readonly smoothing: number;
  /** Short routes make small programs and light certificates, so each step counts as this much water. */
  readonly stepCost: number;
  /** A trial of a split stops after this many pivots, which is enough to show which split is best. */
  readonly trialPivots: number;
  /** A program is left unfinished once it needs this many drops an hour more than the park has. */
  readonly overshoot: number;
  /** Whether a pivot counts as work once for each route in its program, which tracks the time that it takes. */
  readonly scalesWorkByRows: boolean;
}

export const DEFAULT_TACTICS: Tactics = {
  idleRounds: 2,
  smoothing: 0.7,
  stepCost: 0.05,
  trialPivots: 80,
  overshoot: 0.005,
  scalesWorkByRows: true,
};

/** `generate --contest` keeps the parks that these tactics certify in time, so changing them changes a seed's parks. */
export const FOR_CONTEST_SEEDS: Tactics = {
  idleRounds: 3,
  smoothing: 0.5,
  stepCost: 0.02,
  trialPivots: Infinity,
  overshoot: Infinity,
  scalesWorkByRows: false,
};
