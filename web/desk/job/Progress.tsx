// A job that is waiting or running.

import { duration, money } from "../../shared/words";
import { ask } from "../api";
import { useAction } from "../hooks";
import type { Job } from "../jobs";

function bestSoFar(job: Job): string {
  if (job.step) return job.step === "map" ? "Preparing the map, once." : `Looking up ${job.step}.`;
  if (job.total_workload === null || job.total_cost === null) return "Making a first plan.";
  const cost = Math.abs(job.total_cost - job.total_workload) > 1e-3 ? `, at a cost of ${money(job.total_cost)}` : "";
  return `Best so far: ${duration(job.total_workload)} of work${cost}${job.valid ? ", with every rule kept" : ", but it doesn't keep every rule yet"}.`;
}

/** What a reader of the result should know of how the run went. */
export function RunNotes({ job }: { job: Job }) {
  const wasCutShort = job.state === "done" && (job.stopped || job.cut_short);
  return (
    <>
      {job.restarted && <p class="caution">The server was restarted during this run, so it was begun again.</p>}
      {wasCutShort && (
        <p id="stopped" class="caution">
          This run was stopped early{job.cut_short ? ", as the server was shut down" : ""}.{" "}
          {job.kind === "sweep" ? "Its prices may be far off." : "A full run may find a better plan: press Improve."}
        </p>
      )}
    </>
  );
}

export function Progress({ job, error }: { job: Job; error?: string }) {
  const [run, isBusy] = useAction();
  return (
    <section id="running" class="page card">
      <h1>
        {job.state === "queued"
          ? "Waiting for other plans to finish"
          : `${job.kind === "sweep" ? "Comparing plans for" : "Planning"} ${job.name}`}
      </h1>
      <progress max={1} value={job.fraction ?? undefined} aria-label="Progress" />
      <p id="best">{bestSoFar(job)}</p>
      {error && (
        <p class="caution" role="status">
          {error} The job is safe, and this page keeps trying.
        </p>
      )}
      <RunNotes job={job} />
      <button
        id="stop"
        type="button"
        disabled={isBusy || job.stopped}
        onClick={() => run(() => ask(`v1/jobs/${job.id}/stop`, { method: "POST" }))}
      >
        Stop, and keep the best so far
      </button>
    </section>
  );
}
