// A plan and what its pages need of the problem, as src/formats/write/report.cpp writes them. Times are minutes.

/** From and to; null is no end. */
export type Span = [number, number | null];
export type Position = [longitude: number, latitude: number];

export interface Place {
  id: string;
  x?: number;
  y?: number;
}

export interface StopOrder {
  id: string;
  details?: Record<string, string>;
}

export interface Stop {
  customer: string;
  arrival: number;
  waiting: number;
  start: number;
  departure: number;
  late?: number;
  visit?: string;
  shipment?: string;
  kind?: "pickup" | "delivery";
  orders?: StopOrder[];
  past?: boolean;
  failed?: boolean;
  with?: string[];
}

/** A route's start, stop, reload, break or end. */
export interface Line {
  kind: "start" | "stop" | "reload" | "break" | "end";
  place: number | null;
  start: number;
  departure: number;
  on_board: number[];
  trip: number;
  from?: string;
  name?: string;
  demand?: number[];
  pickup?: number[];
  windows?: Span[];
  late?: number;
  shipment?: boolean;
}

export interface Route {
  day: string;
  driver: string;
  departure: number;
  finish: number;
  workload: number;
  /** Once the route is over. */
  planned?: number;
  distance: number | null;
  stops: Stop[];
  reloads: unknown[];
  lines: Line[];
  places: number[];
  /** Its line on the roads, in the form that streets have. */
  steps?: number[];
}

export interface Driver {
  id: string;
  counted: boolean;
  workload: number;
  load: number;
  share: number;
  carried: number;
  carry_forward: number;
  measures: Record<string, number>;
}

export interface Unserved {
  day: string | null;
  customer: string;
  reason: string;
  message: string;
  visit?: string;
  orders?: StopOrder[];
  prize?: number;
  row?: number;
  place?: number;
}

export interface Violation {
  rule: string;
  message: string;
}

export type Status = "optimal" | "feasible" | "incomplete" | "infeasible";

export interface Totals {
  total_workload: number;
  total_cost: number;
  spread: number;
  violations: Violation[];
}

export interface Plan extends Totals {
  status: Status;
  total_travel: number;
  total_distance: number | null;
  max_spread: number | null;
  unbalanced_total: number | null;
  unbalanced_cost: number | null;
  costs: Record<string, number>;
  consistency: { mean_drivers_per_customer: number; max_drivers_per_customer: number; max_arrival_gap: number };
  drivers: Driver[];
  routes: Route[];
  unassigned: Unserved[];
  spreads: Record<string, number>;
  changes?: { day: string; customer: string; from: string | null; to: string | null }[];
  retimed?: { day: string; customer: string; was: number; start: number; orders: StopOrder[] }[];
  actuals?: { day: string; driver: string; event: string }[];
  now?: { day: string; time: number };
}

export interface SweepPoint {
  setting: string;
  status: Status;
  max_spread: number | null;
  max_drivers: number;
  mean_drivers: number;
  drivers: number;
  unserved: number;
  /** How many rules. A sweep of an earlier release doesn't say. */
  broken?: number;
  spread: number;
  total_cost: number;
  total_workload: number;
  price_percent: number | null;
}

export interface CalendarDay {
  day: string;
  /** Days of the calendar since the period's first. */
  after: number;
  /** From 0 for Monday. */
  weekday: number | null;
}

/** For each layer its lines, as steps of hundred-thousandths of a degree. */
export type Streets = Record<string, number[][]>;

export interface Board {
  name: string;
  in_minutes: boolean;
  geographic: boolean;
  has_costs: boolean;
  days: string[];
  calendar: CalendarDay[];
  dimensions: string[];
  places: Place[];
  plan: Plan;
  advice: string[];
  gap: string;
  max_drivers_per_customer: number;
  max_arrival_gap: number | null;
  driven_up_to: string;
  measures: string[];
  fair: Record<string, number>;
  gave_way: string;
  traffic: string;
  tight_stops: string[];
  straight_lines: string;
  /** The ids of two orders. */
  links: [string, string][];
  days_off: { driver: string; day: string }[];
  open_fleet: boolean;
  streets?: Streets | null;
  sweep?: SweepPoint[];
  shown_setting?: string;
}
