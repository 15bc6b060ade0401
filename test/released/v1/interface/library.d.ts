// The public declarations of version 1.0.0, gathered into one file.

export interface Square {
  readonly column: number;
  readonly row: number;
}
export interface Park {
  readonly size: number;
  readonly dropsPerHour: number;
  readonly obstacles: Uint8Array;
  readonly rexes: readonly Square[];
}
export type Plan = readonly Square[];
export interface Recipe {
  readonly subtask: number;
  readonly seed: number;
  readonly terrain?: 'open' | 'sparse' | 'scattered' | 'lakes' | 'walls' | 'rooms' | 'maze';
  readonly placement?: 'spread' | 'clustered' | 'border' | 'anywhere';
}

type Content = string | Uint8Array;
interface Remark {
  readonly line: number;
  readonly message: string;
}
export type ParsedPlan =
  | { readonly valid: true; readonly plan: Plan; readonly warnings: readonly Remark[] }
  | { readonly valid: false; readonly fault: Remark; readonly warnings: readonly Remark[] };
interface ParsePlanOptions {
  readonly strict?: boolean;
}

export interface JudgeOptions extends ParsePlanOptions {
  readonly file?: string;
}
interface LateDrop extends Square {
  readonly hour: number;
  readonly hoursLate: number;
}
interface RexReport extends Square {
  readonly escapeHour: number | null;
  readonly route: readonly Square[];
  readonly lateDrop: LateDrop | null;
}
export interface Judgement {
  readonly verdict: 'accepted' | 'partial' | 'invalid';
  readonly score: number;
  readonly captured: number;
  readonly best: number;
  readonly message: string;
  readonly warnings: readonly string[];
  readonly hints: readonly string[];
  readonly rexes: readonly RexReport[];
}

export interface SolveOptions {
  readonly effort?: number;
}
export interface Solution {
  readonly drops: Plan;
  readonly captured: number;
  readonly upperBound: number;
  readonly optimal: boolean;
}

interface Progress {
  readonly activity: string;
  readonly done?: number;
  readonly total?: number;
}
interface ReferenceOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly onNotice?: (message: string) => void;
  readonly prove?: boolean;
  readonly proofSeconds?: number;
}
export interface CheckOptions extends ReferenceOptions {
  readonly answer?: string;
  readonly strict?: boolean;
}
export interface GradeOptions extends ReferenceOptions {
  readonly timeLimitSeconds?: number;
  readonly memoryLimitMb?: number;
  readonly jobs?: number;
  readonly sandbox?: boolean;
  readonly languages?: string;
  readonly tests?: string;
  readonly subtasks?: readonly number[];
  readonly strict?: boolean;
}
export type SubmissionSource = string | { readonly command: string };

export type Verdict =
  | 'accepted'
  | 'partial'
  | 'invalid'
  | 'missing'
  | 'compile-error'
  | 'runtime-error'
  | 'time-limit'
  | 'memory-limit'
  | 'output-limit';
export interface CheckReport extends Judgement {
  readonly schemaVersion: 1;
  readonly optimal: boolean;
}
export interface TestReport {
  readonly name: string;
  readonly subtask: number | null;
  readonly verdict: Verdict;
  readonly score: number;
  readonly captured: number;
  readonly best: number;
  readonly optimal: boolean;
  readonly message: string;
  readonly warnings: readonly string[];
  readonly timeMs: number | null;
  readonly memoryKb: number | null;
}
interface RunFacts {
  readonly schemaVersion: 1;
  readonly fingerprint: string;
  readonly settings: {
    readonly subtasks: readonly number[];
    readonly strict: boolean;
    readonly timeLimitSeconds: number;
    readonly memoryLimitMb: number;
  };
  readonly shard: { readonly index: number; readonly count: number } | null;
  readonly incomplete: boolean;
}
export interface GradeReport extends RunFacts {
  readonly score: number;
  readonly points: number;
  readonly maxPoints: number;
  readonly subtasks: readonly { readonly subtask: number; readonly points: number; readonly maxPoints: number }[];
  readonly submission: string;
  readonly path: string | null;
  readonly compileError: string | null;
  readonly notes: readonly string[];
  readonly tests: readonly TestReport[];
}
export interface BatchReport extends RunFacts {
  readonly roster: string;
  readonly submissions: readonly GradeReport[];
  readonly skipped: readonly {
    readonly path: string;
    readonly reason: string;
    readonly cause: 'submission' | 'judge' | 'interrupted';
  }[];
}

export declare class BlackoutError extends Error {
  readonly name: string;
}
export declare function batch(sources: readonly string[], options?: GradeOptions): Promise<BatchReport>;
export declare function check(inputPath: string, outputPath: string, options?: CheckOptions): Promise<CheckReport>;
export declare function formatPark(park: Park): string;
export declare function formatPlan(plan: Plan): string;
export declare function generatePark(recipe: Recipe): Park;
export declare function grade(source: SubmissionSource, options?: GradeOptions): Promise<GradeReport>;
export declare function judge(park: Park, output: Content, best: number, options?: JudgeOptions): Judgement;
export declare function parsePark(content: Content, file?: string): Park;
export declare function parsePlan(park: Park, content: Content, options?: ParsePlanOptions): ParsedPlan;
export declare function solve(park: Park, options?: SolveOptions): Solution;
