// Every job, newest first.

import { useState } from "preact/hooks";
import { Table } from "../shared/Table";
import { duration } from "../shared/words";
import { ask } from "./api";
import { useAction, useLoaded } from "./hooks";
import { planNextPeriod } from "./job/JobPage";
import { addressOf, isUnfinished, type Job, periodOf, whenOf } from "./jobs";

/** The server lists this many at a time. */
const jobsAPage = 500;

async function loadJobs(pages: number): Promise<Job[]> {
  const all: Job[] = [];
  for (let page = 0; page < pages && all.length === page * jobsAPage; page++) {
    all.push(...(await ask<{ jobs: Job[] }>(`v1/jobs?before=${all.at(-1)?.id ?? ""}`)).jobs);
  }
  return all;
}

function resultOf(job: Job, jobs: Job[]): string {
  if (job.state !== "done") return { queued: "Waiting", running: "Running", failed: "Failed" }[job.state];
  if (job.kind === "sweep") return "A comparison";
  const isReplaced =
    !job.published &&
    jobs.slice(0, jobs.indexOf(job)).some((newer) => newer.period === job.period && newer.state === "done");
  const remarks = [
    job.edited && "edited",
    (job.stopped || job.cut_short) && "stopped early",
    isReplaced && "an earlier version",
  ];
  return [job.valid ? "Every rule kept" : "Needs attention", ...remarks].filter(Boolean).join(", ");
}

export function PlansPage() {
  const [pages, setPages] = useState(1);
  const {
    value: jobs,
    error,
    reload,
  } = useLoaded(
    () => loadJobs(pages),
    [pages],
    (found) => (found.some(isUnfinished) ? 1000 : 4000),
  );
  const [run] = useAction();
  const forget = async (job: Job) => {
    if (!confirm(`Delete this plan for ${job.name}?${job.published ? " Its drivers' links stop working." : ""}`))
      return;
    await ask(`v1/jobs/${job.id}`, { method: "DELETE" });
    reload();
  };
  const row = (job: Job) => {
    const hasPlan = job.state === "done" && job.kind === "solve";
    return [
      <span>
        <a href={addressOf(job.id)}>{periodOf(job) || job.name}</a>{" "}
        {job.published && <span class="badge">Published</span>}
      </span>,
      job.name,
      whenOf(job.created),
      resultOf(job, jobs ?? []),
      ...[job.total_workload, job.spread].map((figure) => (hasPlan && figure !== null ? duration(figure) : "")),
      <span class="pair">
        {hasPlan && (
          <button type="button" onClick={() => planNextPeriod(job)}>
            Plan the next period
          </button>
        )}
        <button type="button" onClick={() => run(() => forget(job))}>
          Delete
        </button>
      </span>,
    ];
  };
  return (
    <div class="page">
      <h1>Plans</h1>
      {error && (
        <p class="alert" role="alert">
          {error}
        </p>
      )}
      <section id="jobs" class="card">
        {jobs?.length === 0 && (
          <p>
            There are none yet. <a href="#new">Make the first.</a>
          </p>
        )}
        {jobs && jobs.length > 0 && (
          <Table
            label="All plans"
            kind="words cards"
            titles={["Period", "Orders", "Made", "Result", "Work", "Spread", ""]}
            rows={jobs.map(row)}
          />
        )}
        {jobs?.length === pages * jobsAPage && (
          <button type="button" onClick={() => setPages(pages + 1)}>
            Show older plans
          </button>
        )}
      </section>
    </div>
  );
}
