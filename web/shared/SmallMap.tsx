// A route on paper. North is up, and the stops have their numbers.

import { groundColour, positionsAlong, streetCredit, streetLayers } from "./streets";
import type { Board, Position, Route, Streets } from "./types";
import { least, most } from "./words";

const [width, height, margin] = [600, 260, 14];

function StreetsOnPaper({ streets, onPaper }: { streets: Streets; onPaper: (position: Position) => Position }) {
  const isInSight = (line: Position[]) =>
    line.some(([x]) => x >= 0) &&
    line.some(([x]) => x <= width) &&
    line.some(([, y]) => y >= 0) &&
    line.some(([, y]) => y <= height);
  const outline = (line: Position[]) => `M${line.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;
  return (
    <>
      <rect width={width} height={height} fill={groundColour} />
      {streetLayers(streets).map(({ lines, filled, colour, width: stroke }) => (
        <path
          d={lines
            .map((line) => positionsAlong(line).map(onPaper))
            .filter(isInSight)
            .map(outline)
            .join("")}
          fill={filled ? colour : "none"}
          stroke={colour}
          stroke-width={0.7 * stroke}
        />
      ))}
      <text class="credit" x={width - 6} y={height - 8}>
        {streetCredit}
      </text>
    </>
  );
}

export function SmallMap({ board, route }: { board: Board; route: Route }) {
  const pointAt = (place: number): Position => [board.places[place].x ?? NaN, board.places[place].y ?? NaN];
  const way = route.steps ? positionsAlong(route.steps) : route.places.map(pointAt);
  const all = [...way, ...route.places.map(pointAt)];
  if (way.length < 2 || all.some(([x]) => Number.isNaN(x))) return null;
  const [xs, ys] = [all.map(([x]) => x), all.map(([, y]) => y)];
  const [west, east, south, north] = [least(xs), most(xs), least(ys), most(ys)];
  const narrowing = board.geographic ? Math.cos(((south + north) / 360) * Math.PI) : 1;
  const scale = Math.min(
    (width - 2 * margin) / ((east - west) * narrowing),
    (height - 2 * margin) / (north - south),
    1e9,
  );
  const onPaper = ([x, y]: Position): Position => [
    width / 2 + (x - (west + east) / 2) * narrowing * scale,
    height / 2 - (y - (south + north) / 2) * scale,
  ];
  const stops = route.lines.filter((line) => line.kind === "stop");
  const marks = route.lines.map((line) => {
    if (line.place === null) return null;
    const [x, y] = onPaper(pointAt(line.place));
    const isStop = line.kind === "stop";
    return (
      <>
        <circle cx={x} cy={y} r={8} class={isStop ? "" : "base"} />
        <text x={x} y={y}>
          {isStop ? stops.indexOf(line) + 1 : line.kind === "reload" ? "R" : "D"}
        </text>
      </>
    );
  });
  return (
    <svg class="small-map" viewBox={`0 0 ${width} ${height}`} role="img" aria-label="The route">
      {board.streets && <StreetsOnPaper streets={board.streets} onPaper={onPaper} />}
      <polyline points={way.map(onPaper).join(" ")} />
      {marks}
    </svg>
  );
}
