// Who is where, what is done, and what will be late.

import { useMemo, useState } from "preact/hooks";
import { driverColour, driversAtWork } from "../../shared/colours";
import { minuteOf, minutesIn, timeText } from "../../shared/dates";
import { type Mark, RouteMap } from "../../shared/RouteMap";
import { List, Table } from "../../shared/Table";
import type { Board, Unserved } from "../../shared/types";
import { clock, counted, dayName, difference, driverName, duration, stopName } from "../../shared/words";
import { ask } from "../api";
import { Choice, TextInput } from "../fields";
import { useLoaded } from "../hooks";
import { plainWords } from "../plainWords";
import type { OpenPlan } from "../plan/usePlan";
import { Absence, NewOrder } from "./dialogs";
import { isToday, loadEvents, type Moment, momentText, presentOf, type Reported } from "./events";
import { replan } from "./replan";
import { idOf, lateStops, standingOf } from "./standing";

const lookEveryMs = 5000;
type Question = { driver: string; isIll: boolean } | "order" | null;

function Reports({ plan, events, onChange }: { plan: OpenPlan; events: Reported[]; onChange: () => void }) {
  const words: Record<string, string> = {
    left: "Started the day",
    back: "Ended the day",
    done: "Done",
    failed: "Failed",
    away: "Away",
    break: "Break",
  };
  const withdraw = async (key: string) => {
    await ask(`v1/jobs/${plan.job.id}/actuals?${new URLSearchParams({ key })}`, { method: "DELETE" });
    onChange();
  };
  const rows = [...events].reverse().map(({ key, driver, event, time, until, customer, order, hours, note }) => {
    const minute = minuteOf(event === "away" ? time : (until ?? time));
    return [
      minute === undefined ? "" : clock(minute),
      driverName(String(driver ?? "")),
      [words[String(event)] ?? event ?? `Worked ${hours} h`, customer ?? order, note].filter(Boolean).join(": "),
      key && (
        <button type="button" onClick={() => plan.run(() => withdraw(String(key)))}>
          Withdraw
        </button>
      ),
    ];
  });
  return (
    <details id="reports" class="card">
      <summary>{counted(events.length, "report")} on this day</summary>
      <Table label="Reports" kind="words" titles={["Time", "Driver", "What", ""]} rows={rows} />
    </details>
  );
}

interface StatusProps {
  plan: OpenPlan;
  status: Board;
  events: Reported[];
  now: Moment;
  onQuestion: (question: Question) => void;
}

function Status({ plan, status, events, now, onQuestion }: StatusProps) {
  const standings = useMemo(
    () => driversAtWork(plan.board).map(({ id }) => standingOf(id, plan.board, status, events, now)),
    [status],
  );
  const routes = useMemo(() => status.plan.routes.filter(({ day }) => day === now.day), [status]);
  const unserved = useMemo(() => status.plan.unassigned.filter(({ day }) => day === now.day), [status]);
  const marks = useMemo(
    () =>
      standings.flatMap(({ driver, place, where }): Mark[] =>
        place === undefined
          ? []
          : [{ place, kind: "van", text: driverName(driver), colour: driverColour(status, driver), title: where }],
      ),
    [standings],
  );
  const rows = standings.map(({ driver, where, hasReported, done, failed, stops, finish, behind }) => [
    <strong>{driverName(driver)}</strong>,
    <span>
      {where} {!hasReported && done > 0 && <span class="quiet">(by the plan)</span>}
    </span>,
    stops > 0 ? `${done} of ${stops}${failed ? `, ${failed} failed` : ""}` : "",
    finish !== undefined && (
      <span>
        {clock(finish)}{" "}
        {Math.abs(behind) >= 1 && (
          <span class={behind > 15 ? "complaint" : "quiet"}>{difference(Math.round(behind))}</span>
        )}
      </span>
    ),
    <span class="pair">
      <button
        type="button"
        aria-label={`${driverName(driver)}: Ill`}
        onClick={() => onQuestion({ driver, isIll: true })}
      >
        Ill
      </button>
      <button
        type="button"
        aria-label={`${driverName(driver)}: Broken down`}
        onClick={() => onQuestion({ driver, isIll: false })}
      >
        Broken down
      </button>
    </span>,
  ]);
  const whyNot = ({ reason, message, orders }: Unserved) => {
    const note = events.find(({ event, order }) => event === "failed" && orders?.some(({ id }) => id === order))?.note;
    return reason === "failed"
      ? `Failed${note ? ` (${note})` : ""}. A re-plan tries it again, if there is time.`
      : plainWords(message);
  };
  const late = lateStops(plan.board, status, now.day)
    .filter(({ driver }) => !standings.some((each) => each.driver === driver && each.hasEnded))
    .map(
      ({ driver, stop, was }) =>
        `${stopName(stop)}, ${driverName(driver)}: ${clock(stop.start)}${was === undefined ? "" : `, not ${clock(was)}`}${stop.late ? `; ${duration(stop.late)} after its window` : ""}`,
    );
  return (
    <div class="today">
      <div>
        <section id="standing" class="card">
          <h2>Drivers</h2>
          <Table
            label="Where each driver is"
            kind="words cards"
            titles={["Driver", "Where", "Stops done", "Finish", ""]}
            rows={rows}
          />
        </section>
        <section id="late" class={late.length > 0 ? "card trouble" : "card"}>
          {late.length > 0 ? <List title="Will be late" lines={late} /> : <span>Nothing is running late.</span>}
        </section>
        <section class="card trouble">
          <List
            title="Not served, as things stand"
            lines={[
              ...unserved
                .filter((order) => !standings.some(({ leftOver }) => leftOver.map(idOf).includes(idOf(order))))
                .map((order) => `${stopName(order)}: ${whyNot(order)}`),
              ...standings.flatMap(({ driver, leftOver }) =>
                leftOver.map(
                  (stop) =>
                    `${stopName(stop)}: ${driverName(driver)} ended the day without it. A re-plan looks for another driver.`,
                ),
              ),
            ]}
          />
        </section>
      </div>
      <RouteMap board={status} streets={plan.streets} routes={routes} unserved={unserved} marks={marks} />
    </div>
  );
}

export function TodayTab({ plan }: { plan: OpenPlan }) {
  const { board, job } = plan;
  const [chosen, choose] = useState<Moment>();
  const [question, setQuestion] = useState<Question>(null);
  const reports = useLoaded(
    () => loadEvents(job.id),
    [job.id],
    () => lookEveryMs,
  );
  const events = reports.value ?? [];
  const now = presentOf(plan, events, chosen);
  const status = useLoaded(async () => {
    if (!reports.value) return undefined;
    return {
      now,
      events,
      board: await ask<Board>(`desk/jobs/${job.id}/status?${new URLSearchParams({ now: momentText(now) })}`),
    };
  }, [plan.tag, momentText(now), JSON.stringify(reports.value)]);
  const isHeldBack = chosen && momentText(chosen) !== momentText(now);
  const dialog = { plan, now, onClose: () => setQuestion(null) };
  return (
    <>
      <div class="row toolbar">
        <span>As of</span>
        <Choice
          label="As of day"
          value={now.day}
          choices={board.days.map((day) => [day, dayName(day)])}
          onChange={(day) => choose({ ...now, day })}
        />
        <TextInput
          type="time"
          label="As of time"
          value={timeText(now.time)}
          onChange={(time) => time && choose({ ...now, time: minutesIn(time) })}
        />
        {chosen && isToday(plan) && (
          <button type="button" onClick={() => choose(undefined)}>
            Follow the clock
          </button>
        )}
        <span class="quiet grow">
          {isHeldBack
            ? "It can't be earlier than the last report or re-plan."
            : isToday(plan)
              ? ""
              : "Today is not in this period. Choose a day and a time to look at."}
        </span>
        <button type="button" onClick={() => setQuestion("order")}>
          New order
        </button>
        <button
          type="button"
          disabled={plan.isBusy}
          title="Plans what is left, from the hours really worked"
          onClick={() => plan.run(() => replan(plan, now))}
        >
          Re-plan from here
        </button>
      </div>
      {(reports.error ?? status.error) && (
        <p class="alert" role="alert">
          {reports.error ?? status.error}
        </p>
      )}
      {status.value ? (
        <Status
          plan={plan}
          status={status.value.board}
          events={status.value.events}
          now={status.value.now}
          onQuestion={setQuestion}
        />
      ) : (
        !status.error && <p role="status">Looking…</p>
      )}
      <Reports plan={plan} events={events.filter(({ day }) => day === now.day)} onChange={reports.reload} />
      {question === "order" ? <NewOrder {...dialog} /> : question && <Absence {...dialog} {...question} />}
    </>
  );
}
