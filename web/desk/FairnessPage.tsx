// Planned and actual hours, by driver and week.

import { useState } from "preact/hooks";
import { mondayOf } from "../shared/dates";
import { briefly } from "../shared/Lanes";
import { Table } from "../shared/Table";
import type { Driver } from "../shared/types";
import { dayName, difference, driverName, duration, isDate, most, sum } from "../shared/words";
import { ask } from "./api";
import { useLoaded } from "./hooks";
import { addressOf, beginningOf, type Job, setupOf } from "./jobs";

interface DayOfWork {
  driver: string;
  day: string;
  workload: number;
  reported?: boolean;
}

interface Hours {
  drivers: Driver[];
  /** As driven where the driver has ended the day, and otherwise as the latest plan has it. */
  days: DayOfWork[];
  /** As it was published before the period began. */
  planned: DayOfWork[] | null;
}

interface Week {
  job: Job;
  monday: string;
  planned: DayOfWork[];
  actual: DayOfWork[];
}

/** One plan for each first day, the earliest first. Trials of the example count only while there is nothing else. */
async function loadPeriods(count: number) {
  const all = (await ask<Job[]>("desk/periods")).sort((a, b) => Number(b.published) - Number(a.published));
  const real = all.filter((job) => !setupOf(job)?.isExample);
  const startOf = (job: Job) => beginningOf(job) ?? job.created.slice(0, 10);
  const jobs = (real.length > 0 ? real : all).filter(
    (job, index, list) => job.published || list.findIndex((other) => startOf(other) === startOf(job)) === index,
  );
  jobs.sort((a, b) => startOf(a).localeCompare(startOf(b)));
  const periods = await Promise.all(
    jobs.slice(-count).map(async (job) => ({ job, hours: await ask<Hours>(`desk/jobs/${job.id}/hours`) })),
  );
  const weeks = periods.flatMap(({ job, hours }) => {
    const weekOf = ({ day }: DayOfWork) => mondayOf(isDate(day) ? day : startOf(job));
    const planned = hours.planned ?? hours.days;
    const mondays = [...new Set([...planned, ...hours.days].map(weekOf))].sort();
    return mondays.map(
      (monday): Week => ({
        job,
        monday,
        planned: planned.filter((each) => weekOf(each) === monday),
        actual: hours.days.filter((each) => weekOf(each) === monday),
      }),
    );
  });
  return { weeks, latest: periods.at(-1)?.hours.drivers ?? [], hasMore: jobs.length > count };
}

const totalOf = (days: DayOfWork[], driver: string): number =>
  sum(days.filter((each) => each.driver === driver).map(({ workload }) => workload));

function WeekCell({ week, driver, longest }: { week: Week; driver: string; longest: number }) {
  const own = week.actual.filter((each) => each.driver === driver);
  const [planned, actual] = [totalOf(week.planned, driver), totalOf(own, driver)];
  const reported = own.filter((each) => each.reported).length;
  if (planned + actual === 0) return <span class="quiet">–</span>;
  const bar = (kind: string, minutes: number) => (
    <div class={`hours ${kind}`} data-value={minutes}>
      <span>
        <i style={{ width: `${(100 * minutes) / longest}%` }} />
      </span>
      {briefly(duration(minutes))}
    </div>
  );
  return (
    <div>
      {bar("planned", planned)}
      {(reported > 0 || Math.abs(actual - planned) >= 1) && bar("actual", actual)}
      {reported < own.length && (
        <span class="quiet">
          {reported} of {own.length} days reported
        </span>
      )}
    </div>
  );
}

export function FairnessPage() {
  const [count, setCount] = useState(6);
  const { value, error } = useLoaded(() => loadPeriods(count), [count]);
  const weeks = value?.weeks ?? [];
  const drivers = [
    ...new Set(weeks.flatMap((week) => [...week.planned, ...week.actual].map(({ driver }) => driver))),
  ].sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  const longest = most(
    weeks.flatMap((week) => drivers.flatMap((driver) => [totalOf(week.planned, driver), totalOf(week.actual, driver)])),
  );
  const row = (driver: string) => [
    <strong>{driverName(driver)}</strong>,
    ...weeks.map((week) => <WeekCell week={week} driver={driver} longest={longest} />),
    difference(value?.latest.find(({ id }) => id === driver)?.carry_forward ?? 0),
  ];
  const titles = weeks.map(({ job, monday }) => (
    <a href={addressOf(job.id)}>
      Week of {dayName(monday)}
      {job.published ? "" : " (not published)"}
    </a>
  ));
  return (
    <div class="page">
      <h1>Fairness over time</h1>
      {error && (
        <p class="alert" role="alert">
          {error}
        </p>
      )}
      <section id="history" class="card">
        {value && weeks.length === 0 && <p>Each driver's hours will stand here, once there is a plan.</p>}
        {weeks.length > 0 && (
          <>
            <div class="legend">
              <span>
                <i class="key planned" />
                Planned
              </span>
              <span>
                <i class="key actual" />
                Actual
              </span>
            </div>
            <Table
              label="Hours by driver and week"
              kind="words"
              titles={["Driver", ...titles, "Balance"]}
              rows={drivers.map(row)}
            />
            <p class="quiet">
              A day counts as driven once its driver has ended it, and until then as the latest plan has it. The balance
              is how far each driver is above the lightest, for a full-time week, and the next plan evens it out.
            </p>
          </>
        )}
        {value?.hasMore && (
          <button type="button" onClick={() => setCount(count + 12)}>
            Show earlier weeks
          </button>
        )}
      </section>
    </div>
  );
}
