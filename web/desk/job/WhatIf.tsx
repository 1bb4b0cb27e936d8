// Comparisons that start from the plan in hand, and the choice of one of their rows.

import { driversAtWork } from "../../shared/colours";
import { Sweep } from "../../shared/Sweep";
import type { Board, SweepPoint } from "../../shared/types";
import { duration, units } from "../../shared/words";
import { ask, download, formOf } from "../api";
import { pointIn } from "../fleet/MapChoice";
import { type Depot, fleetDocument } from "../fleet/model";
import { useAction, useLoaded } from "../hooks";
import { addressOf, effortFor, type Job, open } from "../jobs";
import type { OpenPlan } from "../plan/usePlan";

const secondsARow = 4;

interface Comparison {
  question: string;
  about: string;
  field: [name: string, value: string];
  rows: number;
  /** Why it can't be asked of this plan. */
  hindrance?: string;
}

const placeOf = ({ place }: Depot): string => pointIn(place)?.join() ?? place;

function comparisonsFor(board: Board, depots: string[]): Comparison[] {
  const own = board.plan.max_spread;
  const spreads = [...new Set([4, 2, 1, 0.5, 0.25].map((factor) => factor * (own || 60)).concat(own ?? []))];
  const count = driversAtWork(board).length;
  const drivers = [-2, -1, 0, 1, 2].map((more) => count + more).filter((each) => each > 0);
  const volumes = ["100%", "110%", "120%", "150%"];
  return [
    {
      question: "What does fairness cost?",
      about: `With no limit on the spread, and with ${spreads.map(duration).join(", ")}.`,
      field: ["spreads", spreads.join()],
      rows: spreads.length + 1,
    },
    {
      question: "How many drivers?",
      about: `With ${drivers.join(", ")}. Drivers are dropped from the end of the list, and extra ones are like the last.`,
      field: ["vary", `drivers=${drivers}`],
      rows: drivers.length,
    },
    {
      question: "What if volume grows?",
      about: `With every load at ${volumes.join(", ")}.`,
      field: ["vary", `volume=${volumes}`],
      rows: volumes.length,
      hindrance: board.dimensions.length === 0 ? "These orders have no loads." : undefined,
    },
    {
      question: "Which depot?",
      about: "From each of the fleet's depots in turn.",
      field: ["vary", `depot=${depots.join("|")}`],
      rows: depots.length,
      hindrance: depots.length < 2 ? "Give the fleet a second depot first." : undefined,
    },
  ];
}

export function WhatIfTab({ plan }: { plan: OpenPlan }) {
  const fleet = useLoaded(() => fleetDocument.load(), []).value;
  if (plan.board.plan.now)
    return <p class="page card">This period is being driven. Comparisons are made on a plan from before it began.</p>;
  const depots = (fleet?.depots ?? []).map(placeOf).filter(Boolean);
  const start = async ({ field, rows }: Comparison) => {
    open(
      (
        await ask<Job>(`desk/jobs/${plan.job.id}/compare`, {
          body: formOf([field, ...effortFor(plan.job, secondsARow, rows)]),
        })
      ).id,
    );
  };
  return (
    <div class="page codes">
      {comparisonsFor(plan.board, depots).map((comparison) => (
        <section class="card">
          <h2>{comparison.question}</h2>
          <p>{comparison.hindrance ?? comparison.about}</p>
          <button
            type="button"
            aria-label={`Compare: ${comparison.question}`}
            disabled={Boolean(comparison.hindrance) || plan.isBusy}
            onClick={() => plan.run(() => start(comparison))}
          >
            Compare
          </button>
        </section>
      ))}
    </div>
  );
}

export function SweepView({ job }: { job: Job }) {
  const { value: board, error } = useLoaded(() => ask<Board>(`v1/jobs/${job.id}/report.json`), [job.id]);
  const depots = useLoaded(() => fleetDocument.load(), []).value?.depots ?? [];
  const [run, isBusy] = useAction();
  if (!board?.sweep)
    return (
      <p class={error ? "alert" : ""} role="status">
        {error ?? "Opening…"}
      </p>
    );
  units.inMinutes = board.in_minutes;
  const choose = async (point: number) =>
    open((await ask<Job>(`desk/jobs/${job.id}/choose?point=${point}`, { method: "POST" })).id);
  const named = (point: SweepPoint) => {
    const depot = depots.find((each) => point.setting === `depot=${placeOf(each)}`);
    return depot ? { ...point, setting: `depot=${depot.name}` } : point;
  };
  // A plan for other loads than the real ones is not for driving.
  const isReal = !job.options.vary?.[0].startsWith("volume");
  const action = (point: number) =>
    isReal && (
      <button type="button" disabled={isBusy} onClick={() => run(() => choose(point))}>
        Use this plan
      </button>
    );
  return (
    <section id="sweep" class="card">
      <Sweep board={board} points={board.sweep.map(named)} action={action} />
      <div class="row">
        {job.compares && (
          <a class="button" href={addressOf(job.compares, "what-if")}>
            Back to the plan
          </a>
        )}
        <button
          type="button"
          onClick={() => run(() => download(`v1/jobs/${job.id}/sweep.html`, `${board.name} comparison.html`))}
        >
          Save this comparison
        </button>
      </div>
    </section>
  );
}
