// The page behind a driver's link.

import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import { counted, dayName, driverName, duration, units } from "../shared/words";
import { Day } from "./Day";
import { acknowledgeChanges, acknowledgeRefusals, type Link, sync, watch } from "./link";
import { changesSince, dayToShow, present } from "./progress";
import type { Routes } from "./types";

const syncEveryMs = 20_000;

function Connection({ link }: { link: Link }) {
  const waiting = link.waiting.length > 0 ? `${counted(link.waiting.length, "tap")} waiting to be sent.` : "";
  const keepOpen = waiting && !link.canKeep ? " Keep this page open until then." : "";
  if (link.connection !== "offline")
    return (
      <p id="connection" class="quiet" role="status">
        {waiting ? "Sending…" : link.connection === "online" ? "Up to date" : "Looking for changes…"}
      </p>
    );
  return (
    <p id="connection" class="caution" role="status">
      No connection. {waiting || "You can carry on: taps are kept, and sent later."}
      {keepOpen}
    </p>
  );
}

function Hours({ hours }: { hours: NonNullable<Routes["hours"]> }) {
  const longest = Math.max(hours.workload, hours.team_mean, 1);
  const bar = (id: string, label: string, minutes: number) => (
    <div id={id} data-value={minutes}>
      <div class="row">
        <span class="grow">{label}</span>
        <strong>{duration(minutes)}</strong>
      </div>
      <div class="bar" style={{ width: `${(100 * minutes) / longest}%` }} />
    </div>
  );
  return (
    <section class="card">
      <h2>Hours in this period</h2>
      {bar("own-hours", "Yours", hours.workload)}
      {bar(
        "team-hours",
        hours.share === 1 ? "The team's mean" : "The team's mean, for your share of full time",
        hours.team_mean,
      )}
      <p class="quiet">
        {hours.reported > 0
          ? `${duration(hours.reported)} are from days that you have ended. The rest are as planned.`
          : "These are as planned, until you end a day."}
      </p>
    </section>
  );
}

function Period({ link, routes }: { link: Link; routes: Routes }) {
  const taps = [
    ...routes.events.filter(({ key }) => !key || !link.waiting.some((tap) => tap.key === key)),
    ...link.waiting,
  ];
  const [chosen, choose] = useState<string | null>(null);
  const day = chosen ?? dayToShow(routes, taps);
  const route = routes.routes.find((each) => each.day === day);
  const changes = changesSince(link.seen ?? routes.routes, routes);
  return (
    <>
      <header class="row">
        <h1 class="grow">{driverName(routes.driver)}</h1>
        <select aria-label="Day" value={day} onChange={(event) => choose(event.currentTarget.value)}>
          {routes.days.map((each) => (
            <option value={each}>
              {dayName(each)}
              {each === present(routes, taps)?.day ? " (today)" : ""}
            </option>
          ))}
        </select>
      </header>
      <div class="notices">
        <Connection link={link} />
        {changes.length > 0 && (
          <div id="changed" class="caution" role="alert">
            <strong>Your route has changed</strong>
            <details open={changes.length <= 4}>
              <summary>{counted(changes.length, "change")}</summary>
              <ul>
                {changes.map((change) => (
                  <li>{change}</li>
                ))}
              </ul>
            </details>
            <button type="button" onClick={acknowledgeChanges}>
              I have seen it
            </button>
          </div>
        )}
        {link.refused.length > 0 && (
          <div class="alert" role="alert">
            <p>The office could not take these, as they don't fit what it was told. Tell your dispatcher.</p>
            <ul>
              {link.refused.map((tap) => (
                <li>
                  {dayName(tap.day)}: {tap.customer} {tap.event}
                </li>
              ))}
            </ul>
            <button type="button" onClick={acknowledgeRefusals}>
              I have told them
            </button>
          </div>
        )}
      </div>
      {route ? (
        <Day key={day} routes={routes} route={route} allTaps={taps} />
      ) : (
        <p class="card">You have no route on this day.</p>
      )}
      {routes.hours && <Hours hours={routes.hours} />}
    </>
  );
}

function Phone() {
  const [link, setLink] = useState<Link | null>(null);
  useEffect(() => watch(setLink), []);
  if (link?.routes) {
    units.inMinutes = link.routes.in_minutes;
    return (
      <main>
        <Period link={link} routes={link.routes} />
      </main>
    );
  }
  const texts = {
    withdrawn: "This link doesn't work any more. Ask your dispatcher for a new one.",
    offline: "No connection. Your route will show as soon as there is one.",
    online: "",
    unknown: "Fetching your route…",
  };
  return (
    <main>
      <h1>My route</h1>
      <p class="card" role="status">
        {texts[link?.connection ?? "unknown"]}
      </p>
    </main>
  );
}

/** So that the page opens with no signal. Browsers allow that only over HTTPS, or on this machine. */
async function keepPage(): Promise<void> {
  await navigator.serviceWorker?.register("worker.js");
  (await navigator.serviceWorker?.ready)?.active?.postMessage(location.pathname);
}

render(<Phone />, document.getElementById("phone") ?? document.body);
sync();
setInterval(sync, syncEveryMs);
addEventListener("online", sync);
document.addEventListener("visibilitychange", sync);
keepPage().catch(() => {});
