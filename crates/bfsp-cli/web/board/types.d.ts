// What the server sends. It is private to the page, and may change in any release.

import type { Link, Scene } from "../chart/scene.js";

export interface Difference {
  remark: string;
  totals: { label: string; before: string; after: string; change: string; is_worse: boolean }[];
  groups: { label: string; count: number; rows: [job: string, detail: string][] }[];
}

export interface Board {
  name: string;
  label: string;
  undo: string | null;
  redo: string | null;
  notes: string[];
  difference: Difference;
  is_edited: boolean;
  unsaved: string | null;
  /** Keys that change when the plans do. */
  plan: string | null;
  kept: string | null;
}

export type TaskKind = "solve" | "explain" | "promise" | "what_if";

export interface Answer {
  kind: TaskKind;
  job: string | null;
  table: string[][];
  lines: [depth: number, text: string][];
  offers: { label: string }[];
}

export interface State {
  revision: string;
  epoch: number;
  notice: [number, string];
  board: Board | null;
  task: { kind: TaskKind; text: string; seconds: number; limit: number | null } | null;
  answer: Answer | null;
  study: Answer | null;
  recent: { number: number; saved: number; name: string; label: string }[];
}

export type HoursKind = "breakdown" | "overtime";

export interface Plan {
  scene: Scene;
  /** That of the order which was selected when the plan was asked for. */
  order: Order | null;
  /** By position: the order's index in the shop, and its row of the table. */
  ids: number[];
  cells: string[][];
  headers: [text: string, holdsNames: boolean][];
  facts: { label: string; figure: string; remark: string; is_objective: boolean }[];
  summary: string[];
  warnings: string[];
  objective: string;
  objectives: [name: string, label: string][];
  machines: string[];
  families: string[];
  unit: string | null;
  has_dates: boolean;
  has_closed_time: boolean;
  span: [string, string];
  hours: { kind: HoursKind; index: number; text: string }[];
}

export interface OrderForm {
  job: number;
  name: string | null;
  family: string;
  quantity: string;
  due: string;
  release: string;
  firm: boolean;
  times: string[];
}

export interface Order {
  form: OrderForm;
  causes: [label: string, time: string, percent: number][];
  chain: Link[];
}

export interface Progress {
  now: string;
  orders: { job: number; at: number | null; left: string; finish: string }[];
  machines: { machine: number; to: string; left: string }[];
}

export interface Choice {
  option: string;
  value: string;
}

export interface Table {
  name: string;
  sheet: string | null;
  role: string;
  has_roles: boolean;
  is_used: boolean;
  columns: { index: number; place: string; header: string; role: string; values: string[] }[];
}

export interface Reading {
  summary: string | null;
  fault: { text: string; place: string; table?: number | null; column?: number | null; offers: Choice[] } | null;
  notes: { text: string; warns: boolean; offers: Choice[] }[];
  tables: Table[];
  choices: Choice[];
  roles: [option: string, label: string][];
  options: string[];
}
