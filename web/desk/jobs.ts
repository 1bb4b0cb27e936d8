// Jobs as the server lists them, and the addresses of the desk's screens.

import { addDays } from "../shared/dates";
import type { Status } from "../shared/types";
import { dayName, isDate, periodName } from "../shared/words";
import type { Diagnostic, Fields } from "./api";

export interface Job {
  id: string;
  kind: "solve" | "sweep";
  state: "queued" | "running" | "done" | "failed";
  name: string;
  created: string;
  /** All versions of one period's plan have the same. */
  period: string;
  published: boolean;
  edited: boolean;
  stopped: boolean;
  restarted?: boolean;
  cut_short?: boolean;
  follows?: string;
  compares?: string;
  carried_from?: string;
  /** The settings of the rows that were chosen from comparisons. */
  chosen?: string[];
  begins?: string;
  days?: string[];
  /** A `Setup`, as JSON. */
  setup?: string;
  options: Record<string, string[]>;
  step?: string;
  fraction: number | null;
  total_workload: number | null;
  total_cost: number | null;
  spread: number | null;
  /** In percent, of the plan as it was made. */
  price_of_balance?: number | null;
  status: Status | null;
  valid: boolean | null;
  error: string | null;
  diagnostics?: Diagnostic[];
}

/** A setting in force, in words. */
export interface Shown {
  label: string;
  value: string;
  from: string;
}

export interface Setup {
  isExample: boolean;
  settings: Shown[];
}

/** Nothing for a job that was not made on the desk. */
export function setupOf(job: Job): Setup | null {
  try {
    const setup = JSON.parse(job.setup ?? "null");
    return Array.isArray(setup?.settings) ? setup : null;
  } catch {
    return null;
  }
}

/** The date of its first day, if that is known. */
export function beginningOf(job: Job): string | null {
  const date = [job.days?.[0], job.begins].find((each) => each && isDate(each));
  return date ?? null;
}

export function periodOf(job: Job): string {
  const [days, begins] = [job.days ?? [], beginningOf(job)];
  if (!begins) return periodName(days);
  const year = begins.slice(0, 4);
  if (days.length > 0 && isDate(days[0])) return `${periodName(days)} ${days[days.length - 1].slice(0, 4)}`;
  return days.length === 1 ? `${dayName(begins)} ${year}` : `From ${dayName(begins)} ${year}`;
}

/** A date on or after its last day. */
export function endOf(job: Job): string | null {
  const [last, begins] = [job.days?.at(-1), beginningOf(job)];
  if (last && isDate(last)) return last;
  return begins && addDays(begins, Math.max(1, job.days?.length ?? 1) - 1);
}

/** For a run that goes on from the job's plan: at most so many seconds a row, or else the iterations that the job had. */
export function effortFor({ options }: Job, seconds: number, rows = 1): Fields {
  const same = ["iterations", "seed", "threads"].flatMap(
    (name): Fields => (options[name] ? [[name, options[name][0]]] : []),
  );
  if (options.iterations) return same;
  return [...same, ["time_limit", String(rows * Math.min(seconds, Number(options.time_limit?.[0] ?? Infinity)))]];
}

export const isUnfinished = (job: Job): boolean => job.state === "queued" || job.state === "running";
export const whenOf = (stamp: string): string =>
  new Date(stamp).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
export const addressOf = (id: string, tab = ""): string => `#job=${id}${tab && `/${tab}`}`;

export function open(id: string, tab = ""): void {
  location.hash = addressOf(id, tab);
}
