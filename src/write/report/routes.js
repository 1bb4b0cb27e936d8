function showTimeline(routes) {
  const [from, to] = [least(routes.map((route) => route.departure)), most(routes.map((route) => route.finish))];
  const row = (route) => {
    const colour = driverColours.get(route.driver);
    const bars = [{ start: route.departure, end: route.finish, kind: "travel", colour }];
    for (const stop of route.stops) {
      if (stop.waiting > 0.01) bars.push({ start: stop.arrival, end: stop.start, kind: "waiting", title: `Waiting ${duration(stop.waiting)}` });
      bars.push({ start: stop.start, end: stop.departure, kind: "service", colour, title: `${stop.customer}: ${clock(stop.start)}` });
    }
    return { label: driverName(route.driver), bars, value: duration(route.workload) };
  };
  const days = data.days.map((day) => [day, routes.filter((route) => route.day === day)]).filter(([, ofDay]) => ofDay.length);
  byId("timeline").replaceChildren(...days.map(([day, ofDay]) => el("div", { class: "day" }, el("h3", {}, dayName(day)), lanes(from, to, ofDay.map(row), clock))));
}

function routeSheet(route, open) {
  const span = ([from, to]) => (to === null ? (from > 0 ? `from ${clock(from)}` : "") : from > 0 ? `${clock(from)}–${clock(to)}` : `by ${clock(to)}`);
  const windows = (stop) => stop.windows.map(span).join(",\n").replaceAll("–", "\u2060–\u2060");
  const hasWindows = route.stops.some(windows);
  const row = (index, name, times, open, loads) => [index, name, ...times, ...(hasWindows ? [open] : []), ...loads];
  const amounts = (loads) => loads.map((load) => number(load, 3));
  const rows = route.stops.map((stop, index) =>
    row(index + 1, stop.customer + (stop.free_day ? " (day chosen)" : ""), [clock(stop.start), clock(stop.departure)], windows(stop), amounts(stop.demand)));
  rows.unshift(row("", `Start: ${data.places[route.places[0]].id}`, ["", clock(route.departure)], "", amounts(route.demand)));
  if (route.places.length > route.stops.length + 1) {
    rows.push(row("", `End: ${data.places[route.places.at(-1)].id}`, [clock(route.finish), ""], "", data.dimensions.map(() => "")));
  }
  const facts = `${counted(route.stops.length, "stop")} · ${clock(route.departure)} to ${clock(route.finish)} · workload ${duration(route.workload)}`;
  return el("details", { class: "sheet", ...(open ? { open: "" } : {}) },
    el("summary", {}, el("strong", {}, `${driverName(route.driver)}, ${dayName(route.day)}`), el("span", { class: "quiet" }, facts)),
    table(row("#", "Customer", ["Serve", "Leave"], "Window", data.dimensions), rows));
}

function addFilter(id, values, name, all) {
  byId(id).append(el("option", { value: "" }, all), ...values.map((value) => el("option", { value }, name(value))));
}

function start() {
  for (const show of [showHeader, showFigures, showLists, showSweep, showLoads]) show();
  const drawMap = createMap();
  const [day, driver] = [byId("day-filter"), byId("driver-filter")];
  addFilter("day-filter", data.days, dayName, "All days");
  addFilter("driver-filter", drivers.map(({ id }) => id), driverName, "All drivers");
  // A browser can't draw a large month at once.
  if (stopCount > 5000) day.value = data.days[0];
  day.onchange = driver.onchange = () => {
    const passes = (item) => (!day.value || !item.day || item.day === day.value) && (!driver.value || item.driver === driver.value);
    const routes = plan.routes.filter(passes);
    drawMap(routes, plan.unassigned.filter(passes));
    showTimeline(routes);
    byId("sheets").replaceChildren(...routes.map((route) => routeSheet(route, routes.length <= 7)));
  };
  day.onchange();

  let openedForPrint = [];
  addEventListener("beforeprint", () => {
    openedForPrint = [...document.querySelectorAll("details:not([open])")];
    for (const details of openedForPrint) details.open = true;
  });
  addEventListener("afterprint", () => openedForPrint.forEach((details) => (details.open = false)));
  byId("print").onclick = () => print();
}

start();
