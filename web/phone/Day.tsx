// One day's route, and the taps that it takes.

import { useRef, useState } from "preact/hooks";
import { Dialog } from "../shared/Dialog";
import { minuteOf, minutesIn, timeText } from "../shared/dates";
import { clock, counted, dayName, duration } from "../shared/words";
import { CallCard } from "./CallCard";
import { takeBack, tap } from "./link";
import { isAbsence, lastMinute, outcomes, present, stopsOf } from "./progress";
import type { Call, OwnRoute, Routes, Tap } from "./types";

const reasons = ["Nobody there", "Refused", "Closed", "Wrong address", "Goods damaged or missing"];
/** A settled stop folds up, and the next one's button may slide under a second tap. */
const shortestPauseMs = 600;

interface Intent {
  event: "left" | "back" | "done" | "failed";
  call?: Call;
}

interface QuestionProps {
  intent: Intent;
  /** To ask for the time, where the clock can't give it. */
  suggested: number | null;
  openStops: number;
  onAnswer: (minute: number | null, note: string) => void;
  onClose: () => void;
}

function Question({ intent, suggested, openStops, onAnswer, onClose }: QuestionProps) {
  const [time, setTime] = useState(timeText(suggested ?? 0));
  const [reason, setReason] = useState("");
  const [note, setNote] = useState("");
  const titles = { left: "Start the day", back: "End the day", done: "Done", failed: "What went wrong?" };
  const answer = () =>
    onAnswer(
      suggested === null ? null : minutesIn(time) + suggested - (suggested % 1440),
      [reason, note.trim()].filter(Boolean).join(": "),
    );
  return (
    <Dialog title={titles[intent.event]} action="Confirm" onSubmit={answer} onClose={onClose}>
      {intent.event === "back" && openStops > 0 && <p class="caution">{counted(openStops, "stop")} not ticked off.</p>}
      {intent.event === "failed" && (
        <>
          {[...reasons, "Something else"].map((each) => (
            <label class="choice">
              <input type="radio" name="reason" required onChange={() => setReason(each)} /> {each}
            </label>
          ))}
          <label class="field">
            A note, if you like
            <input maxLength={300} value={note} onInput={(event) => setNote(event.currentTarget.value)} />
          </label>
        </>
      )}
      {suggested !== null && (
        <label class="field">
          This day isn't today. At what time was it?
          <input type="time" required value={time} onInput={(event) => setTime(event.currentTarget.value)} />
        </label>
      )}
    </Dialog>
  );
}

export function Day({ routes, route, allTaps }: { routes: Routes; route: OwnRoute; allTaps: Tap[] }) {
  const [intent, setIntent] = useState<Intent | null>(null);
  const [canNotUndo, setCanNotUndo] = useState(false);
  const lastTapAt = useRef(-Infinity);
  const taps = allTaps.filter(({ day }) => day === route.day);
  const settled = outcomes(route, taps);
  const [left, back] = ["left", "back"].map((kind) => taps.find(({ event }) => event === kind));
  const open = route.lines.filter((line, index) => line.stop && !settled[index] && !line.stop.failed);
  const clockMinute = () => {
    const now = present(routes, allTaps);
    return now?.day === route.day ? now.minute : null;
  };

  // A stop is ticked off as the driver leaves it, so it began about its planned service earlier.
  const record = ({ event, call }: Intent, minute: number, note = "") => {
    const earliest = lastMinute(taps);
    const end = Math.max(minute, earliest);
    const visit = call?.stop && { order: call.stop.orders?.[0]?.id, customer: call.stop.customer, until: end };
    const service = call && event === "done" ? call.departure - call.start : 0;
    tap({ day: route.day, event, time: Math.max(earliest, end - service), ...visit, note: note || undefined });
    setCanNotUndo(false);
    setIntent(null);
  };
  const begin = (wanted: Intent) => {
    if (performance.now() - lastTapAt.current < shortestPauseMs) return;
    lastTapAt.current = performance.now();
    const minute = clockMinute();
    if (minute === null || wanted.event === "failed" || wanted.event === "back") setIntent(wanted);
    else record(wanted, minute);
  };
  const plannedMinute = ({ event, call }: Intent) =>
    Math.ceil(Math.max(lastMinute(taps), call?.departure ?? (event === "left" ? route.departure : route.finish)));
  const last = taps.filter(({ key }) => key).at(-1);
  // After a stop that was taken out of turn, the route goes on from there, and what was skipped comes last.
  const latest = taps.filter((each) => settled.includes(each)).at(-1);
  const lastSettled = latest ? settled.indexOf(latest) : -1;
  const next = open.find((call) => route.lines.indexOf(call) > lastSettled) ?? open[0];
  const hasBegun = Boolean(left) || settled.some(Boolean);
  return (
    <section aria-label={dayName(route.day)}>
      <p id="day-summary">
        {counted(stopsOf(route).length, "stop")}, {open.length} to go · {clock(route.departure)} to{" "}
        {clock(route.finish)} · {duration(route.workload)} of work
      </p>
      {!back && taps.some(({ event }) => event === "away") && (
        <p class="note">The office knows that you are out of action, and has planned round that.</p>
      )}
      {left?.time !== undefined && <p class="quiet">Started at {clock(minuteOf(left.time) ?? 0)}.</p>}
      {!hasBegun && !back && (
        <button type="button" class="main wide" onClick={() => begin({ event: "left" })}>
          Start the day
        </button>
      )}
      <ol>
        {route.lines.map((call, index) => (
          <CallCard
            key={`${index} ${call.stop?.customer}`}
            call={call}
            routes={routes}
            outcome={settled[index]}
            isNext={!back && call === next}
            isAbsence={isAbsence(call, taps)}
            onTap={back ? undefined : (event) => begin({ event, call })}
          />
        ))}
      </ol>
      {hasBegun && !back && (
        <button type="button" class={open.length > 0 ? "wide" : "main wide"} onClick={() => begin({ event: "back" })}>
          End the day
        </button>
      )}
      {back && <p class="fine">The day has ended. Thank you.</p>}
      {last && !last.is_final && (
        <button type="button" class="wide" onClick={async () => setCanNotUndo(!(await takeBack(last)))}>
          Take back my last tap{last.customer ? `: ${last.customer}` : ""}
        </button>
      )}
      {canNotUndo && (
        <p class="alert" role="alert">
          That can't be taken back now. Tell your dispatcher.
        </p>
      )}
      {intent && (
        <Question
          intent={intent}
          suggested={clockMinute() === null ? plannedMinute(intent) : null}
          openStops={open.length}
          onAnswer={(minute, note) => record(intent, minute ?? clockMinute() ?? plannedMinute(intent), note)}
          onClose={() => setIntent(null)}
        />
      )}
    </section>
  );
}
