import { isPhone, OrderDetails, phoneLink } from "../shared/OrderDetails";
import type { Place } from "../shared/types";
import { clock, driverName, duration, number, stopName, windowsText } from "../shared/words";
import type { Call, Routes, Tap } from "./types";

/** It opens the phone's own navigation app. Apple's phones don't know geo: addresses. */
function Navigate({ place, routes }: { place: Place | null; routes: Routes }) {
  if (!routes.geographic || place?.x === undefined || place.y === undefined) return null;
  const point = `${+place.y.toFixed(6)},${+place.x.toFixed(6)}`;
  const isApple = /iPhone|iPad|Macintosh/.test(navigator.userAgent);
  return (
    <a class="button" rel="noreferrer" href={isApple ? `maps://?daddr=${point}` : `geo:${point}?q=${point}`}>
      Navigate
    </a>
  );
}

function loadsText(verb: string, loads: number[] | undefined, routes: Routes): string {
  const parts = (loads ?? []).flatMap((load, index) =>
    load > 0
      ? `${number(load, 3)} ${routes.dimensions[index] === "demand" ? "" : routes.dimensions[index]}`.trim()
      : [],
  );
  return parts.length > 0 ? `${verb} ${parts.join(", ")}` : "";
}

/** A break, a reload, or either end of the route. */
function Interlude({ call, routes, isAbsence }: Pick<Props, "call" | "routes" | "isAbsence">) {
  if (call.kind !== "break" && !call.place) return null;
  const texts = {
    start: `Leave ${call.place?.id}`,
    end: `Back at ${call.place?.id}`,
    break: isAbsence
      ? `Out of action until ${clock(call.departure)}`
      : `Break, ${duration(call.departure - call.start)}`,
    reload: call.from ? `Fetch the goods from the van of ${driverName(call.from)}` : `Reload at ${call.place?.id}`,
    stop: "",
  };
  return (
    <li class="interlude row">
      <span class="time">{clock(call.start)}</span>
      <span class="grow">{texts[call.kind]}</span>
      {call.kind !== "start" && <Navigate place={call.place} routes={routes} />}
    </li>
  );
}

interface Props {
  call: Call;
  routes: Routes;
  outcome?: Tap;
  isNext: boolean;
  isAbsence: boolean;
  /** Not once the day has ended. */
  onTap?: (event: "done" | "failed") => void;
}

export function CallCard({ call, routes, outcome, isNext, isAbsence, onTap }: Props) {
  const { stop } = call;
  if (!stop) return <Interlude call={call} routes={routes} isAbsence={isAbsence} />;
  const phones = new Set(
    (stop.orders ?? []).flatMap((order) =>
      Object.entries(order.details ?? {})
        .filter(isPhone)
        .map(([, text]) => text),
    ),
  );
  const hasFailed = outcome ? outcome.event === "failed" : stop.failed;
  const facts = [
    windowsText(call.windows) && `Open ${windowsText(call.windows)}`,
    loadsText(stop.kind === "pickup" ? "Collect" : "Deliver", call.demand, routes),
    loadsText("Collect", call.pickup, routes),
    stop.with && `With ${stop.with.map(driverName).join(" and ")}`,
  ];
  const isSettled = Boolean(outcome || stop.failed);
  return (
    <li class={`card stop ${isNext ? "next" : ""}`}>
      <details open={!isSettled}>
        <summary>
          <span class="time">{clock(call.start)}</span>
          <strong class="grow">{stopName(stop)}</strong>
          {isSettled && <span class={hasFailed ? "state bad" : "state"}>{hasFailed ? "Failed" : "Done"}</span>}
          {isNext && <span class="state next">Next</span>}
        </summary>
        {facts.filter(Boolean).map((fact) => (
          <div class="fact">{fact}</div>
        ))}
        <OrderDetails orders={stop.orders} />
        {outcome?.note && <div class="own-text">Your note: {outcome.note}</div>}
        <div class="row buttons">
          <Navigate place={call.place} routes={routes} />
          {[...phones].map((phone) => (
            <a class="button" href={phoneLink(phone)}>
              {phones.size > 1 ? `Call ${phone}` : "Call"}
            </a>
          ))}
        </div>
        {!isSettled && onTap && (
          <div class="row buttons">
            <button type="button" class="main" onClick={() => onTap("done")}>
              Done
            </button>
            <button type="button" onClick={() => onTap("failed")}>
              Failed
            </button>
          </div>
        )}
      </details>
    </li>
  );
}
