// One job, from its run to its plan's tabs.

import { useMemo } from "preact/hooks";
import { Figures, Verdict } from "../../shared/Figures";
import { Report, Trouble } from "../../shared/Report";
import { List } from "../../shared/Table";
import { ask, download } from "../api";
import { labelOf, ruleText } from "../fleet/rules";
import { useLoaded } from "../hooks";
import { addressOf, endOf, isUnfinished, type Job, periodOf, type Shown, setupOf } from "../jobs";
import { draftStore, nextAfter } from "../orders/draft";
import { plainWords } from "../plainWords";
import { PlanTab } from "../plan/PlanTab";
import { type OpenPlan, usePlan } from "../plan/usePlan";
import { SettingsTable } from "../SettingsTable";
import { TodayTab } from "../today/TodayTab";
import { LinksTab } from "./LinksTab";
import { Progress, RunNotes } from "./Progress";
import { ReviewTab } from "./ReviewTab";
import { SweepView, WhatIfTab } from "./WhatIf";

export function planNextPeriod(job: Job): void {
  draftStore.set(null);
  nextAfter.set(endOf(job));
  location.hash = "new";
}

function settingsOf({ job, locks }: OpenPlan): Shown[] {
  const requested = Object.entries(job.options).map(([name, values]) => ({
    label: labelOf(name),
    value: values.map((value) => ruleText(name, value)).join("; "),
    from: "the request",
  }));
  const chosen = (job.chosen ?? []).map((setting) => {
    const [name, value] = setting.split("=");
    return {
      label: labelOf(name),
      value: ruleText(name, name === "max_spread" && value !== "none" ? `${value}m` : value),
      from: "the row that you chose in a comparison",
    };
  });
  const all = [...(setupOf(job)?.settings ?? requested), ...chosen];
  if (locks.length > 0)
    all.push({ label: "Locked orders", value: String(locks.length), from: "you; they count only for Improve" });
  return all.filter(
    (setting, index) => !all.slice(index + 1).some((later) => chosen.includes(later) && later.label === setting.label),
  );
}

function SettingsTab({ plan }: { plan: OpenPlan }) {
  const warnings = (plan.job.diagnostics ?? []).filter(({ severity }) => severity === "warning");
  return (
    <div class="page">
      <section class="card">
        <h2>Settings in force</h2>
        <SettingsTable settings={settingsOf(plan)} />
      </section>
      <section class="card">
        <List title="Warnings" lines={warnings.map(({ message }) => plainWords(message))} />
      </section>
    </div>
  );
}

function ReportTab({ plan }: { plan: OpenPlan }) {
  const board = useMemo(() => ({ ...plan.board, streets: plan.streets }), [plan.board, plan.streets]);
  const files = { xlsx: "Workbook", html: "This report", csv: "CSV", gpx: "GPX", ics: "Calendar", json: "JSON" };
  const save = (extension: string) =>
    plan.run(() =>
      download(`v1/jobs/${plan.job.id}/plan.${extension}`, `${board.name || "evenroute"} plan.${extension}`),
    );
  return (
    <div class="page">
      <div class="row toolbar no-print">
        Download:
        {Object.entries(files).map(([extension, text]) => (
          <button type="button" disabled={plan.isBusy} onClick={() => save(extension)}>
            {text}
          </button>
        ))}
      </div>
      <Trouble board={board} reword={plainWords} />
      <Report board={board} />
    </div>
  );
}

const tabs = {
  "": { title: "Plan", Tab: PlanTab },
  review: { title: "Changes", Tab: ReviewTab },
  today: { title: "Today", Tab: TodayTab },
  links: { title: "Publish", Tab: LinksTab },
  "what-if": { title: "What if", Tab: WhatIfTab },
  report: { title: "Print and download", Tab: ReportTab },
  settings: { title: "Settings", Tab: SettingsTab },
};

function PublicationNote({ plan: { job, publication }, tab }: { plan: OpenPlan; tab: string }) {
  if (!publication?.job || publication.is_current || tab === "review" || tab === "links") return null;
  return (
    <p id="unpublished" class="caution no-print">
      {publication.job === job.id ? (
        "Drivers don't see your latest edits yet."
      ) : (
        <>
          Drivers see <a href={addressOf(publication.job, tab)}>another version</a> of this plan.
        </>
      )}{" "}
      <a href={addressOf(job.id, "links")}>Publish this one</a>
    </p>
  );
}

function PlanView({ id, tab }: { id: string; tab: string }) {
  const { plan, error } = usePlan(id);
  const figures = useMemo(() => plan && <Figures board={plan.board} />, [plan?.board]);
  if (!plan)
    return (
      <p class={error ? "page alert" : "page"} role="status">
        {error ?? "Opening the plan…"}
      </p>
    );
  const { board, job } = plan;
  const offered = Object.entries(tabs).filter(([name]) => name !== "review" || (job.follows && board.plan.changes));
  const [shown, { Tab }] = offered.find(([name]) => name === tab) ?? offered[0];
  return (
    <div class={shown === "" ? "job fills" : "job"}>
      <header>
        <div class="title">
          <h1>{periodOf({ ...job, days: board.days }) || job.name}</h1>
          <span class="quiet">
            {job.name}
            {job.edited && ", edited"}
            {plan.publication?.is_current && ", published"}
          </span>{" "}
          <Verdict board={board} />
        </div>
        {figures}
      </header>
      <nav class="tabs under" aria-label="This plan">
        {offered.map(([name, { title }]) => (
          <a href={addressOf(id, name)} aria-current={name === shown ? "page" : undefined}>
            {title}
          </a>
        ))}
        <span class="grow" />
        <button type="button" onClick={() => planNextPeriod({ ...job, days: board.days })}>
          Plan the next period
        </button>
      </nav>
      <RunNotes job={job} />
      <PublicationNote plan={plan} tab={shown} />
      <Tab plan={plan} />
    </div>
  );
}

export function JobPage({ id, tab }: { id: string; tab: string }) {
  const { value: job, error } = useLoaded(
    () => ask<Job>(`v1/jobs/${id}`),
    [id],
    (found) => (isUnfinished(found) ? 250 : null),
  );
  if (!job)
    return (
      <p class={error ? "page alert" : "page"} role="status">
        {error ?? "Opening the plan…"}
      </p>
    );
  if (isUnfinished(job)) return <Progress job={job} error={error} />;
  if (job.state === "failed") {
    return (
      <section class="page card">
        <h1>No plan could be made for {job.name}</h1>
        <p class="alert own-text" role="alert">
          {plainWords(job.error ?? "")}
        </p>
        <a class="button" href={job.follows ? addressOf(job.follows) : "#new"}>
          Go back
        </a>
      </section>
    );
  }
  if (job.kind === "solve") return <PlanView id={id} tab={tab} />;
  return (
    <div class="page">
      <h1>A comparison for {job.name}</h1>
      <RunNotes job={job} />
      <SweepView job={job} />
    </div>
  );
}
