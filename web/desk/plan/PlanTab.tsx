// The board: a day on the map beside its timeline, with the fairness chart in view.

import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { dayOn, today } from "../../shared/dates";
import { LoadChart, Measures } from "../../shared/Fairness";
import { RouteLegend } from "../../shared/Lanes";
import { type Mark, RouteMap } from "../../shared/RouteMap";
import { List } from "../../shared/Table";
import { counted, dayName } from "../../shared/words";
import { plainWords } from "../plainWords";
import { Effect, Preview } from "./Effect";
import { type Item, idsOf, itemsOf, keyOf, matching, sourceOf } from "./items";
import { KeysHelp, useKeys } from "./keys";
import { areLocked, Selection } from "./Selection";
import { type ItemProps, Timeline } from "./Timeline";
import { Toolbar } from "./Toolbar";
import { useDrag } from "./useDrag";
import type { OpenPlan, Target } from "./usePlan";

/** Until then, the cores are busy drawing the page. */
const warmUpAfterMs = 400;

const elementOf = (item: Item) =>
  [...document.querySelectorAll<HTMLElement>("[data-key]")].find(({ dataset }) => dataset.key === item.key);

function UnservedList({
  items,
  day,
  isTarget,
  itemProps,
}: {
  items: Item[];
  day: string;
  isTarget: boolean;
  itemProps: ItemProps;
}) {
  const all = items.filter(({ unserved }) => unserved);
  const shown = all.filter((item) => !item.day || item.day === day);
  return (
    <div id="unserved" class={isTarget ? "is-target" : ""} data-drop={JSON.stringify({ day, driver: "" })}>
      <span class="quiet">
        {all.length === 0
          ? "Every order is served. Drop a stop here to take it off the plan."
          : `Unserved: ${shown.length} on ${dayName(day)}, of ${all.length} in all`}
      </span>
      {shown.slice(0, 200).map((item) => (
        <button key={item.key} type="button" {...itemProps(item, "order")}>
          <strong>{item.name}</strong> <span class="quiet">{plainWords(item.unserved?.message ?? "")}</span>
        </button>
      ))}
    </div>
  );
}

export function PlanTab({ plan }: { plan: OpenPlan }) {
  const { board } = plan;
  const [day, setDay] = useState(
    board.plan.now?.day ?? dayOn(today(), board.calendar, plan.job.begins) ?? board.days[0],
  );
  const [solo, setSolo] = useState("");
  const [sought, setSought] = useState("");
  // Items belong to one version of the plan, so a selection ends with it.
  const [selection, setSelection] = useState<Item[]>([]);
  const items = useMemo(() => itemsOf(board), [board]);
  const selected = useMemo(() => (items.includes(selection[0]) ? selection : []), [items, selection]);
  const found = useMemo(() => matching(items, sought), [items, sought]);
  const toFocus = useRef<{ id: string; day: string; unlessIn?: Item[] } | null>(null);

  const move = (moved: Item[], target: Target) => {
    const [only] = moved;
    if (
      moved.length === 1 &&
      only.driver === target.driver &&
      (!only.driver || (only.day === target.day && only.position === target.position))
    )
      return;
    toFocus.current = { id: only.orders[0]?.id, day: target.day, unlessIn: items };
    plan.move({ ...target, stops: moved.map(sourceOf) });
  };
  const [drag, beginDrag] = useDrag(setDay, move);
  const pick = (item: Item, event: MouseEvent) => {
    const adds = event.shiftKey || event.ctrlKey || event.metaKey;
    setSelection(
      adds ? (selected.includes(item) ? selected.filter((each) => each !== item) : [...selected, item]) : [item],
    );
  };
  const reveal = (chosen: Item[]) => {
    setSelection(chosen);
    toFocus.current = { id: chosen[0].orders[0]?.id, day: chosen[0].day || day };
  };
  // The keyboard follows a stop that was found or moved.
  useLayoutEffect(() => {
    const wanted = toFocus.current;
    if (!wanted || wanted.unlessIn === items) return;
    if (wanted.day !== day) return setDay(wanted.day);
    toFocus.current = null;
    const item = items.find((each) => (!each.day || each.day === day) && idsOf([each]).includes(wanted.id));
    if (item) elementOf(item)?.focus();
  });
  // So that the first drag is priced as soon as the rest.
  useEffect(() => {
    const timer = setTimeout(() => plan.price({ stops: [], day, driver: "" }).catch(() => {}), warmUpAfterMs);
    return () => clearTimeout(timer);
  }, []);

  const inHand = () =>
    selected.length > 0
      ? selected
      : items.filter(({ key }) => key === (document.activeElement as HTMLElement | null)?.dataset.key);
  useKeys({
    undo: plan.undo,
    redo: plan.redo,
    find: () => document.getElementById("search")?.focus(),
    lock: () =>
      inHand().length > 0 && plan.setLocks(idsOf(inHand().filter(({ stop }) => stop)), !areLocked(plan, inHand())),
    move: () => {
      setSelection(inHand());
      setTimeout(() => document.querySelector<HTMLElement>("#selection select")?.focus());
    },
    clear: () => {
      if (selected[0]) elementOf(selected[0])?.focus();
      setSelection([]);
      setSought("");
    },
    turnDay: (step) => setDay(board.days[board.days.indexOf(day) + step] ?? day),
  });

  const [locks, lit] = [new Set(plan.locks), new Set(found)];
  const itemProps: ItemProps = (item, kind) => {
    const marks = {
      locked: item.orders.some(({ id }) => locks.has(id)),
      past: item.stop?.past,
      late: item.stop?.late,
      found: lit.has(item),
      dragged: drag?.items.includes(item),
    };
    return {
      class: [kind, ...Object.entries(marks).flatMap(([mark, holds]) => (holds ? `is-${mark}` : []))].join(" "),
      "data-key": item.key,
      "aria-pressed": selected.includes(item),
      "aria-description": marks.locked ? "locked" : undefined,
      onClick: (event) => pick(item, event),
      onPointerDown: (event) => !plan.isBusy && beginDrag(event, selected.includes(item) ? selected : [item]),
    };
  };

  const ofDay = useMemo(() => items.filter((item) => item.day === day), [items, day]);
  const routes = useMemo(
    () => board.plan.routes.filter((route) => route.day === day && (!solo || route.driver === solo)),
    [board, day, solo],
  );
  const unserved = useMemo(
    () => board.plan.unassigned.filter((order) => !order.day || order.day === day),
    [board, day],
  );
  const marks = useMemo(
    () =>
      selected.flatMap(({ place, name }): Mark[] =>
        place === undefined ? [] : [{ place, kind: "ring", text: "", title: name }],
      ),
    [selected],
  );
  const chart = useMemo(() => <LoadChart board={board} />, [board]);
  const measures = useMemo(() => <Measures board={board} />, [board]);
  const pickOnMap = useRef(pick);
  pickOnMap.current = pick;
  const onStop = (route: { day: string; driver: string }, position: number, event: MouseEvent) => {
    const item = items.find(({ key }) => key === keyOf({ ...route, position }));
    if (item) pickOnMap.current(item, event);
  };
  const { violations } = board.plan;
  return (
    <div class={drag ? "board is-dragging" : "board"}>
      <Toolbar
        plan={plan}
        day={day}
        onDay={setDay}
        sought={sought}
        onSeek={setSought}
        found={found}
        onSelect={reveal}
      />
      <div class="left">
        <RouteMap
          board={board}
          streets={plan.streets}
          routes={routes}
          unserved={unserved}
          marks={marks}
          onStop={onStop}
        />
        {selected.length > 0 && (
          <Selection
            key={selected[0].key}
            plan={plan}
            items={items}
            selected={selected}
            onMove={(target) => move(selected, target)}
            onClear={() => setSelection([])}
          />
        )}
        <div id="effect" role="status">
          {plan.last && selected.length === 0 && (
            <Effect lead={plan.last.verb} board={board} before={plan.last.before} after={board.plan} />
          )}
        </div>
      </div>
      <div class="right">
        <section class="card timeline" aria-label="Timeline">
          <Timeline
            board={board}
            day={day}
            items={ofDay}
            drag={drag}
            itemProps={itemProps}
            solo={solo}
            onSolo={setSolo}
          />
          <RouteLegend />
          <UnservedList items={items} day={day} isTarget={drag?.target?.driver === ""} itemProps={itemProps} />
          <KeysHelp />
        </section>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: so that the keyboard can scroll it */}
        <section class="card fairness" aria-label="Fairness and broken rules" tabIndex={0}>
          {violations.length + board.advice.length > 0 && (
            <details id="trouble" class="alert">
              <summary>
                {violations.length > 0 ? `${counted(violations.length, "rule")} broken` : "What would make room"}
              </summary>
              <List title="Broken rules" lines={violations.map(({ message }) => plainWords(message))} />
              <List title="What to change" lines={board.advice.map(plainWords)} />
            </details>
          )}
          <h2>Load of each driver</h2>
          {chart}
          {board.measures.length > 0 && (
            <details id="measures">
              <summary>Beyond hours</summary>
              {measures}
            </details>
          )}
        </section>
      </div>
      <div id="ghost" hidden={!drag}>
        {drag && <strong>{drag.items.length === 1 ? drag.items[0].name : counted(drag.items.length, "stop")}</strong>}
        {drag?.target && <Preview plan={plan} move={{ ...drag.target, stops: drag.items.map(sourceOf) }} />}
      </div>
    </div>
  );
}
