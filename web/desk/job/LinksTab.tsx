// Publishing, and each driver's link.

import { driversAtWork } from "../../shared/colours";
import { QrCode } from "../../shared/QrCode";
import { counted, driverName } from "../../shared/words";
import { ask } from "../api";
import { whenOf } from "../jobs";
import type { OpenPlan } from "../plan/usePlan";

export async function publish(plan: OpenPlan): Promise<void> {
  await ask(`v1/jobs/${plan.job.id}/publish`, { method: "POST", tag: plan.tag });
  plan.reloadPublication();
}

const isLocal = (link: string): boolean => ["127.0.0.1", "localhost", "[::1]"].includes(new URL(link).hostname);

export function LinksTab({ plan }: { plan: OpenPlan }) {
  const { board, job, publication } = plan;
  if (!publication) return null;
  const links = Object.entries(publication.links);
  const lacking = driversAtWork(board).filter(({ id }) => !Object.hasOwn(publication.links, id));
  const withdraw = async (driver: string) => {
    if (!confirm(`Withdraw the link of ${driverName(driver)}? It stops working at once.`)) return;
    await ask(`v1/jobs/${job.id}/publish?${new URLSearchParams({ driver })}`, { method: "DELETE" });
    plan.reloadPublication();
  };
  const when = publication.published && whenOf(publication.published);
  const state = !when
    ? "Drivers have not been given this plan yet."
    : publication.is_current
      ? `Drivers see this plan, as published on ${when}.`
      : `Drivers still see the version of ${when}. Their links stay the same when you publish.`;
  const doubts = [
    board.plan.violations.length > 0 && `It breaks ${counted(board.plan.violations.length, "rule")}.`,
    board.plan.unassigned.length > 0 && `It leaves ${counted(board.plan.unassigned.length, "order")} unserved.`,
    board.straight_lines && "Its times are for straight lines, so drivers will run late.",
  ].filter(Boolean);
  return (
    <div class="page">
      <section class="card no-print">
        <p id="published" role="status">
          {state}
        </p>
        {doubts.length > 0 && <p class="caution">{doubts.join(" ")}</p>}
        {links.some(([, link]) => isLocal(link)) && (
          <p class="caution">
            These links work only on this computer. For phones, whoever runs the server must give it a public address:
            the manual's page on the service says how.
          </p>
        )}
        <div class="row">
          {(!publication.is_current || lacking.length > 0) && (
            <button
              id="publish"
              type="button"
              class="main"
              disabled={plan.isBusy}
              onClick={() => plan.run(() => publish(plan))}
            >
              {publication.is_current
                ? `Make a new link for ${lacking.map(({ id }) => driverName(id)).join(", ")}`
                : "Publish to drivers"}
            </button>
          )}
          {links.length > 0 && (
            <button type="button" onClick={() => print()}>
              Print the codes
            </button>
          )}
        </div>
      </section>
      <div id="links" class="codes">
        {links.map(([driver, link]) => (
          <section key={driver} class="card">
            <h2>{driverName(driver)}</h2>
            <QrCode text={link} label={`The link of ${driverName(driver)}`} />
            <input
              readOnly
              class="no-print"
              aria-label={`Link of ${driverName(driver)}`}
              value={link}
              onFocus={(event) => event.currentTarget.select()}
            />
            <div class="row no-print">
              <a class="button" href={link} target="_blank" rel="noreferrer">
                Open
              </a>
              {navigator.clipboard && (
                <button type="button" onClick={() => plan.run(() => navigator.clipboard.writeText(link))}>
                  Copy
                </button>
              )}
              <button
                type="button"
                aria-label={`Withdraw the link of ${driverName(driver)}`}
                onClick={() => plan.run(() => withdraw(driver))}
              >
                Withdraw
              </button>
            </div>
          </section>
        ))}
      </div>
    </div>
  );
}
