// The days, the search, and what acts on the whole plan.

import { counted, dayName, driverName } from "../../shared/words";
import { ask, formOf } from "../api";
import { effortFor, type Job, open } from "../jobs";
import { loadEvents, presentOf } from "../today/events";
import { replanFields } from "../today/replan";
import type { Item } from "./items";
import type { OpenPlan } from "./usePlan";

const mostListed = 8;
const secondsToImprove = 10;

interface Props {
  plan: OpenPlan;
  day: string;
  onDay: (day: string) => void;
  sought: string;
  onSeek: (text: string) => void;
  found: Item[];
  onSelect: (items: Item[]) => void;
}

/** Once drivers have reported, only what is left of the period can change. */
async function improve(plan: OpenPlan): Promise<void> {
  const events = await loadEvents(plan.job.id);
  const fields = effortFor(plan.job, secondsToImprove);
  if (events.length > 0 || plan.board.plan.now) fields.push(...(await replanFields(plan, presentOf(plan, events))));
  open((await ask<Job>(`desk/jobs/${plan.job.id}/improve`, { body: formOf(fields), tag: plan.tag })).id, "review");
}

export function Toolbar({ plan, day, onDay, sought, onSeek, found, onSelect }: Props) {
  const { board } = plan;
  const unservedOn = (each: string) => board.plan.unassigned.filter((order) => order.day === each).length;
  const pick = (items: Item[]) => {
    onSelect(items);
    onSeek("");
  };
  const pickFirst = (event: KeyboardEvent) => {
    if (event.key !== "Enter" || found.length === 0) return;
    event.preventDefault();
    pick(found.slice(0, 1));
  };
  return (
    <div class="row toolbar">
      <div id="days" class="tabs">
        {board.days.map((each) => (
          <button type="button" data-day={each} aria-pressed={each === day} onClick={() => onDay(each)}>
            {dayName(each)}{" "}
            {unservedOn(each) > 0 && (
              <span class="count" title="Unserved">
                {unservedOn(each)}
              </span>
            )}
          </button>
        ))}
      </div>
      <span class="grow" />
      <div class="search">
        <input
          id="search"
          type="search"
          aria-label="Find a stop"
          placeholder="Find a stop"
          value={sought}
          onInput={(event) => onSeek(event.currentTarget.value)}
          onKeyDown={pickFirst}
        />
        {sought.trim() && (
          <div id="found" class="card">
            {found.slice(0, mostListed).map((item) => (
              <button type="button" onClick={() => pick([item])}>
                {item.name}{" "}
                <span class="quiet">
                  {dayName(item.day)}, {item.driver ? driverName(item.driver) : "unserved"}
                </span>
              </button>
            ))}
            {found.length > 1 && (
              <button type="button" onClick={() => pick(found)}>
                Select all {found.length}
              </button>
            )}
            {found.length === 0 && <span class="quiet">Nothing found.</span>}
          </div>
        )}
      </div>
      <button id="undo" type="button" disabled={!plan.canUndo || plan.isBusy} onClick={plan.undo}>
        Undo
      </button>
      <button id="redo" type="button" disabled={!plan.canRedo || plan.isBusy} onClick={plan.redo}>
        Redo
      </button>
      {plan.job.edited && (
        <button type="button" title="Back to the plan as it was made" disabled={plan.isBusy} onClick={plan.restore}>
          Drop edits
        </button>
      )}
      <button
        id="improve"
        type="button"
        title="Plans on from here. Locked stops keep their driver and day."
        disabled={plan.isBusy}
        onClick={() => plan.run(() => improve(plan))}
      >
        {plan.locks.length > 0 ? `Improve all but ${counted(plan.locks.length, "locked order")}` : "Improve"}
      </button>
    </div>
  );
}
