import L from "leaflet";
import { useCallback } from "preact/hooks";
import { BaseMap, pin, textElement } from "./BaseMap";
import { alarm, driverColour } from "./colours";
import { positionsAlong } from "./streets";
import type { Board, Route, Streets, Unserved } from "./types";
import { clock, dayName, driverName } from "./words";

/** A place to draw attention to. */
export interface Mark {
  place: number;
  kind: string;
  text: string;
  colour?: string;
  title: string;
}

interface Props {
  board: Board;
  streets?: Streets | null;
  routes: Route[];
  unserved: Unserved[];
  marks?: Mark[];
  fitKey?: string;
  onStop?: (route: Route, position: number, event: MouseEvent) => void;
}

export const hasPoints = (board: Board): boolean => board.places.every((place) => place.x !== undefined);

/** The lists are drawn again whenever they are new ones. */
export function RouteMap({ board, streets, routes, unserved, marks, fitKey, onStop }: Props) {
  const at = (place: number): L.LatLngTuple => [board.places[place].y ?? 0, board.places[place].x ?? 0];
  const tip = (text: string) => () => textElement(text);

  const drawRoute = (layer: L.LayerGroup, route: Route) => {
    const few = routes.length <= 2;
    const color = driverColour(board, route.driver);
    const line = route.steps
      ? positionsAlong(route.steps).map(([x, y]): L.LatLngTuple => [y, x])
      : route.places.map(at);
    const whose = `${driverName(route.driver)}, ${dayName(route.day)}`;
    L.polyline(line, { color, weight: few ? 3 : 2, opacity: 0.8, className: "route-line" })
      .bindTooltip(tip(whose), { sticky: true })
      .addTo(layer);
    route.lines
      .filter(({ kind }) => kind === "stop")
      .forEach((stop, position) => {
        const point = at(stop.place ?? 0);
        const dot = { radius: 5, color: "#fff", weight: 1, fillColor: color, fillOpacity: 1 };
        const marker = few ? pin(point, String(position + 1), "", color) : L.circleMarker(point, dot);
        marker.bindTooltip(() => textElement(`${stop.name}: ${clock(stop.start)}, ${whose}`)).addTo(layer);
        marker.on("click", (event) => onStop?.(route, position, (event as L.LeafletMouseEvent).originalEvent));
      });
  };

  const draw = useCallback(
    (layer: L.LayerGroup) => {
      for (const route of routes) drawRoute(layer, route);
      for (const { place, customer } of unserved) {
        if (place !== undefined)
          pin(at(place), "!", "", alarm)
            .bindTooltip(tip(`${customer}: unserved`))
            .addTo(layer);
      }
      const placesOf = (...kinds: string[]) =>
        new Set(
          routes.flatMap((route) =>
            route.lines.flatMap((line) => (kinds.includes(line.kind) ? (line.place ?? []) : [])),
          ),
        );
      const bases = placesOf("start", "end");
      for (const place of placesOf("reload")) {
        if (!bases.has(place))
          pin(at(place), "R", "depot")
            .bindTooltip(tip(`Reload: ${board.places[place].id}`))
            .addTo(layer);
      }
      for (const place of bases)
        pin(at(place), "D", "depot").setZIndexOffset(1000).bindTooltip(tip(board.places[place].id)).addTo(layer);
      for (const mark of marks ?? [])
        pin(at(mark.place), mark.text, mark.kind, mark.colour)
          .setZIndexOffset(2000)
          .bindTooltip(tip(mark.title))
          .addTo(layer);
    },
    [board, routes, unserved, marks],
  );

  if (!hasPoints(board)) return <p class="quiet">These places have no coordinates, so there is no map.</p>;
  const shown = [...routes.flatMap((route) => route.places), ...unserved.flatMap((order) => order.place ?? [])];
  const points = (shown.length > 0 ? shown : board.places.map((_, place) => place)).map(at);
  return (
    <BaseMap
      id="map"
      geographic={board.geographic}
      streets={streets}
      points={points}
      fitKey={fitKey}
      draw={draw}
      zoomsByWheel={Boolean(onStop)}
    />
  );
}
