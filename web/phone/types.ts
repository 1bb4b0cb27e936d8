// What a driver's link gives, as serve/http/driver_view.cpp writes it.

import type { CalendarDay, Line, Place, Stop } from "../shared/types";

export interface Call extends Pick<Line, "kind" | "start" | "departure" | "from" | "demand" | "pickup" | "windows"> {
  place: Place | null;
  stop?: Pick<Stop, "customer" | "visit" | "kind" | "orders" | "with" | "past" | "failed">;
}

export interface OwnRoute {
  day: string;
  departure: number;
  finish: number;
  workload: number;
  lines: Call[];
}

export interface Tap {
  /** Only on the driver's own. */
  key?: string;
  /** A re-plan has taken it in. */
  is_final?: boolean;
  day: string;
  event: string;
  order?: string;
  customer?: string;
  time?: number | string;
  until?: number | string;
  note?: string;
}

export interface Routes {
  driver: string;
  days: string[];
  calendar: CalendarDay[];
  begins: string | null;
  dimensions: string[];
  in_minutes: boolean;
  geographic: boolean;
  routes: OwnRoute[];
  events: Tap[];
  hours: { workload: number; reported: number; share: number; team_mean: number } | null;
}
