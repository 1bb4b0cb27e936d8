// Plans what is left of a period, as a new version that is shown before it is published.

import { clock, dayName } from "../../shared/words";
import { ask, type Fields, formOf, jsonFile } from "../api";
import { labelOf } from "../fleet/rules";
import { effortFor, type Job, open, setupOf } from "../jobs";
import type { OpenPlan } from "../plan/usePlan";
import { loadEvents, type Moment, momentText, type Reported } from "./events";

const secondsToPlan = 4;
/** In percent: what the server lets a re-plan pay for fairness, unless it is told otherwise. */
const usualMaxPrice = 3;

/** A setting that holds from this re-plan on. */
export interface Added {
  label: string;
  value: string;
  field: Fields[number];
}

interface News {
  events?: Reported[];
  orders?: object[];
  settings?: Added[];
}

/** Otherwise the first re-plan would give up the balance that the plan has paid for already. */
function priceAlreadyPaid({ job, board }: OpenPlan): Added[] {
  const label = labelOf("max_price");
  const isSet = job.options.max_price || setupOf(job)?.settings.some((each) => each.label === label);
  const paid = Math.ceil(job.price_of_balance ?? 0);
  if (isSet || board.plan.now || paid <= 0) return [];
  const value = `${paid + usualMaxPrice}%: the plan's own price of balance, and ${usualMaxPrice}% more`;
  return [{ label, value, field: ["max_price", String(paid + usualMaxPrice)] }];
}

/** A driver who has ended the day gets no more work on it. */
function goneHome(events: Reported[], { day }: Moment): Reported[] {
  const isAway = (driver?: string) =>
    events.some((each) => each.event === "away" && each.driver === driver && each.day === day && !each.until);
  return events
    .filter((each) => each.event === "back" && each.day === day && !isAway(each.driver))
    .map(({ driver, time }) => ({
      key: `desk ${driver} ${day} ended`,
      day,
      driver,
      event: "away",
      time,
      note: "Ended the day",
    }));
}

export async function replanFields(
  plan: OpenPlan,
  now: Moment,
  { events = [], orders, settings = [] }: News = {},
): Promise<Fields> {
  const from = `the re-plan of ${dayName(now.day)}, ${clock(now.time)}`;
  const setup = setupOf(plan.job) ?? { isExample: false, settings: [] };
  const isNew = ({ label, value }: Added) =>
    !setup.settings.some((each) => each.label === label && each.value === value);
  const added = [...priceAlreadyPaid(plan), ...settings].filter(isNew);
  setup.settings.push(...added.map(({ label, value }) => ({ label, value, from })));
  const supposed = [...events, ...goneHome([...(await loadEvents(plan.job.id)), ...events], now)];
  const fields: Fields = [
    ["now", momentText(now)],
    ["setup", JSON.stringify(setup)],
    ...added.map(({ field }) => field),
  ];
  if (supposed.length > 0) fields.push(["actuals", jsonFile("events.json", supposed)]);
  if (orders) fields.push(["add_orders", jsonFile("the new order.json", orders)]);
  return fields;
}

export async function replan(plan: OpenPlan, now: Moment, news: News = {}): Promise<void> {
  const body = formOf([...(await replanFields(plan, now, news)), ...effortFor(plan.job, secondsToPlan)]);
  open((await ask<Job>(`v1/jobs/${plan.job.id}/replan`, { body })).id, "review");
}
