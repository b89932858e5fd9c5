// The JSON of `src/output/chart/scene.rs`. A place is a distance from the chart's beginning, in the chart's own unit.

/** A kind, a job's position or a buffer's count, two indices into `places` and `moments`, and one into `durations`. */
export type Bar = [kind: number, subject: number, from: number, to: number, duration: number];

export interface Row {
  label: string;
  kind: "family" | "machine" | "buffer";
  remark: string;
  stage: string | null;
  peak: number;
  closed: [number, number][];
  bars: Bar[];
}

export interface Job {
  name: string;
  family: number | null;
  span: [number, number];
  due: number | null;
  late: boolean;
  fixed: boolean;
  pinned: boolean;
  verdict: string;
}

export interface Level {
  width: number;
  days: [number, string][];
  times: [number, string][];
  breaks: [from: number, to: number, isLong: boolean][];
}

export interface Scene {
  length: number;
  now: number | null;
  levels: Level[];
  rows: Row[];
  jobs: Job[];
  families: string[];
  places: number[];
  /** Empty on a huge plan. */
  moments: string[];
  durations: string[];
}

/** A machine, and two places between which the chain of events runs on it. */
export type Link = [machine: number, from: number, to: number];
