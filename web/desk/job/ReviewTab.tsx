// What a new version of a plan would change, before anybody is told.

import { ChangedStops, CustomersToTell } from "../../shared/Changes";
import { driversAtWork } from "../../shared/colours";
import { LoadChart } from "../../shared/Fairness";
import { Trouble } from "../../shared/Report";
import { Table } from "../../shared/Table";
import type { Board } from "../../shared/types";
import { counted, difference, driverName, duration } from "../../shared/words";
import { ask } from "../api";
import { useLoaded } from "../hooks";
import { addressOf, open } from "../jobs";
import { plainWords } from "../plainWords";
import { Effect } from "../plan/Effect";
import type { OpenPlan, Version } from "../plan/usePlan";
import { publish } from "./LinksTab";

function Drivers({ before, after }: { before: Board; after: Board }) {
  const changes = after.plan.changes ?? [];
  const rows = driversAtWork(after).map(({ id, workload }) => [
    driverName(id),
    changes.filter(({ to }) => to === id).length,
    changes.filter(({ from }) => from === id).length,
    duration(workload),
    difference(workload - (before.plan.drivers.find((driver) => driver.id === id)?.workload ?? 0)),
  ]);
  return (
    <Table
      label="Changes for each driver"
      titles={["Driver", "Stops gained", "Stops lost", "Work", "Change"]}
      rows={rows}
    />
  );
}

export function ReviewTab({ plan }: { plan: OpenPlan }) {
  const { board, job, publication } = plan;
  const before = useLoaded(() => ask<Version>(`desk/jobs/${job.follows}/board`), [job.follows]).value?.board;
  const discard = async () => {
    await ask(`v1/jobs/${job.id}`, { method: "DELETE" });
    open(job.follows ?? "", board.plan.now ? "today" : "");
  };
  const publishIt = async () => {
    await publish(plan);
    open(job.id, board.plan.now ? "today" : "links");
  };
  const [moved, retimed] = [board.plan.changes?.length ?? 0, board.plan.retimed?.length ?? 0];
  const hasDrivers = Boolean(publication?.job);
  return (
    <div class="page">
      <section id="review" class="card">
        <h2>{publication?.job === job.id ? "What this version changed" : "What would change"}</h2>
        <p>
          {counted(moved, "stop")} with another driver, new or dropped;{" "}
          {hasDrivers || board.plan.now
            ? `${counted(retimed, "customer")} to tell`
            : `${counted(retimed, "stop")} at another time`}
          ; {counted(board.plan.unassigned.length, "order")} unserved.
          {board.gave_way && ` ${plainWords(board.gave_way)}.`}
        </p>
        {before && <Effect lead="Against the last version" board={board} before={before.plan} after={board.plan} />}
        {publication && publication.job !== job.id && (
          <div class="row">
            {hasDrivers && (
              <button type="button" class="main" disabled={plan.isBusy} onClick={() => plan.run(publishIt)}>
                Publish to drivers
              </button>
            )}
            <a class={hasDrivers ? "button" : "button main"} href={addressOf(job.id)}>
              {hasDrivers ? "Look at the plan first" : "Keep it, and open the plan"}
            </a>
            <button type="button" disabled={plan.isBusy} onClick={() => plan.run(discard)}>
              Discard
            </button>
          </div>
        )}
      </section>
      <Trouble board={board} reword={plainWords} />
      <div class="side-by-side top">
        <div>
          <section id="retimed" class="card">
            {(hasDrivers || board.plan.now) && <CustomersToTell plan={board.plan} />}
          </section>
          <section id="changes" class="card">
            <ChangedStops plan={board.plan} />
          </section>
        </div>
        <section class="card">
          <h2>Drivers</h2>
          {before && <Drivers before={before} after={board} />}
          <LoadChart board={board} />
        </section>
      </div>
    </div>
  );
}
