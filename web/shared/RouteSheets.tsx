// Route sheets: all that a driver needs for a day, and nothing of costs or of colleagues' hours.

import { type ComponentChildren, render } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { OrderDetails } from "./OrderDetails";
import { QrCode } from "./QrCode";
import { SmallMap } from "./SmallMap";
import { Table } from "./Table";
import type { Board, Line, Place, Route } from "./types";
import { clock, counted, dayName, driverName, duration, kilometres, number, sum, windowsText } from "./words";

/** It opens the place in the phone's own navigation app. */
function NavigationCode({ place: { x, y } }: { place: Place }) {
  if (x === undefined || y === undefined) return null;
  const point = `${+y.toFixed(6)},${+x.toFixed(6)}`;
  const address = `geo:${point}?q=${point}`;
  return (
    <a href={address}>
      <QrCode text={address} label={`Navigate to ${point}`} />
    </a>
  );
}

function StopsTable({ board, route }: { board: Board; route: Route }) {
  const stops = route.lines.filter((line) => line.kind === "stop");
  const hasWindows = stops.some((stop) => windowsText(stop.windows));
  const loadVaries = route.reloads.length > 0 || stops.some((stop) => stop.pickup || stop.shipment);

  // A cell for each dimension. What is collected has an arrow.
  const loadCells = (delivered?: number[], collected?: number[]) =>
    board.dimensions.map((_, index) => {
      const [down, up] = [delivered?.[index], collected?.[index] ?? 0];
      return [down !== undefined && (down > 0 || !collected) && number(down, 3), up > 0 && `↑${number(up, 3)}`]
        .filter(Boolean)
        .join(" ");
    });
  const row = (line: Line, position: ComponentChildren, what: ComponentChildren, times: string[], loads: string[]) => [
    position,
    what,
    ...times,
    ...(hasWindows ? [windowsText(line.windows)] : []),
    ...loads,
    ...(loadVaries ? loadCells(line.on_board) : []),
    ...(board.geographic
      ? [line.place !== null && line.kind !== "start" && <NavigationCode place={board.places[line.place]} />]
      : []),
  ];
  const rowsOf = (line: Line): ComponentChildren[][] => {
    const [start, departure] = [clock(line.start), clock(line.departure)];
    if (line.kind === "break")
      return [row(line, "", `Break, ${duration(line.departure - line.start)}`, [start, departure], loadCells())];
    if (line.place === null) return [];
    if (line.kind === "stop") {
      const stop = route.stops[stops.indexOf(line)];
      const what = (
        <div>
          <strong>
            {line.name}
            {line.late ? ` (${duration(line.late)} late)` : ""}
          </strong>
          <OrderDetails orders={stop.orders} />
        </div>
      );
      const loads = stop.kind === "pickup" ? loadCells([], line.demand) : loadCells(line.demand, line.pickup);
      return [row(line, stops.indexOf(line) + 1, what, [start, departure], loads)];
    }
    const place = board.places[line.place].id;
    if (line.kind === "end") return [row(line, "", `End: ${place}`, [start, ""], loadCells())];
    const ofTrip = stops.filter((stop) => stop.trip === line.trip);
    const toLoad = board.dimensions.map((_, index) =>
      sum(ofTrip.map((stop) => (stop.shipment ? 0 : (stop.demand?.[index] ?? 0)))),
    );
    const trip = route.reloads.length > 0 && ofTrip.length > 0 ? `, trip ${line.trip}` : "";
    if (line.kind === "start") return [row(line, "", `Start: ${place}${trip}`, ["", departure], loadCells(toLoad))];
    const what = line.from ? `Fetch from ${driverName(line.from)}` : "Reload";
    return [row(line, "", `${what}: ${place}${trip}`, [start, departure], loadCells(toLoad))];
  };
  const titles = ["#", "Customer", "Serve", "Leave", ...(hasWindows ? ["Window"] : []), ...board.dimensions];
  if (loadVaries) titles.push(...board.dimensions.map((name) => `${name} on board`));
  if (board.geographic) titles.push("Navigate");
  return (
    <Table
      label={`Stops of ${driverName(route.driver)}, ${dayName(route.day)}`}
      titles={titles}
      rows={route.lines.flatMap(rowsOf)}
    />
  );
}

/** It is drawn when it is first opened, as a month has thousands. The browser prints without waiting, so that is done at once. */
function Sheet({ board, route, startsOpen }: { board: Board; route: Route; startsOpen: boolean }) {
  const sheet = useRef<HTMLDetailsElement>(null);
  const body = useRef<HTMLDivElement>(null);
  const draw = () => {
    if (body.current && sheet.current?.open)
      render([<SmallMap board={board} route={route} />, <StopsTable board={board} route={route} />], body.current);
  };
  useEffect(() => {
    let wasOpen = startsOpen;
    const setOpen = (open: boolean) => {
      if (sheet.current) sheet.current.open = open;
      draw();
    };
    const beforePrint = () => {
      wasOpen = sheet.current?.open ?? false;
      setOpen(true);
    };
    const afterPrint = () => setOpen(wasOpen);
    setOpen(startsOpen);
    addEventListener("beforeprint", beforePrint);
    addEventListener("afterprint", afterPrint);
    return () => {
      removeEventListener("beforeprint", beforePrint);
      removeEventListener("afterprint", afterPrint);
    };
  }, [board, route, startsOpen]);
  const facts = [
    counted(route.stops.length, "stop"),
    `${clock(route.departure)} to ${clock(route.finish)}`,
    `workload ${duration(route.workload)}`,
  ];
  if (route.distance !== null) facts.push(kilometres(route.distance));
  return (
    <details class="sheet" ref={sheet} onToggle={draw}>
      <summary>
        <strong>
          {driverName(route.driver)}, {dayName(route.day)}
        </strong>
        <span class="quiet">{facts.join(" · ")}</span>
      </summary>
      <div ref={body} />
    </details>
  );
}

export function RouteSheets({ board, routes }: { board: Board; routes: Route[] }) {
  return (
    <div id="sheets">
      {routes.map((route) => (
        <Sheet key={`${route.day} ${route.driver}`} board={board} route={route} startsOpen={routes.length <= 7} />
      ))}
    </div>
  );
}

/** With nothing else of the page. */
export function printSheets(): void {
  document.body.classList.add("sheets-only");
  addEventListener("afterprint", () => document.body.classList.remove("sheets-only"), { once: true });
  print();
}
