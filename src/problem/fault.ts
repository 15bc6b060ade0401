/** Why a plan is invalid. */
export type PlanFault =
  | 'empty-output'
  | 'file-too-large'
  | 'not-a-number'
  | 'count-out-of-range'
  | 'square-out-of-range'
  | 'square-repeated'
  | 'too-few-numbers'
  | 'too-many-numbers'
  | 'strict-warning';

/** Why a run failed. */
export type RunFault =
  | 'signal'
  | 'exit-code'
  | 'thread-crash'
  | 'too-many-processes'
  | 'cpu-time'
  | 'wall-time'
  | 'asleep'
  | 'memory'
  | 'output-size';

/** The kind of fault behind a verdict. Unlike messages, codes never change, but later releases may add more. */
export type FaultCode = PlanFault | RunFault | 'fewer-captured' | 'no-output-file' | 'does-not-compile';
