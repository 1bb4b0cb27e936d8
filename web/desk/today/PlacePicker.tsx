// A small map of the plan's places, on which a click says where a new order is.

import type L from "leaflet";
import { useCallback, useMemo } from "preact/hooks";
import { BaseMap, pin, textElement } from "../../shared/BaseMap";
import { alarm, nthColour } from "../../shared/colours";
import { hasPoints } from "../../shared/RouteMap";
import { pointIn } from "../fleet/MapChoice";
import type { OpenPlan } from "../plan/usePlan";

interface Props {
  plan: OpenPlan;
  /** As it is typed: latitude and longitude, or on a plane x and y. An address puts no pin. */
  value: string;
  onChange: (value: string) => void;
}

const mostLandmarks = 300;

export function PlacePicker({ plan: { board, streets }, value, onChange }: Props) {
  const points = useMemo(() => board.places.map(({ x = 0, y = 0 }): L.LatLngTuple => [y, x]), [board]);
  const draw = useCallback(
    (layer: L.LayerGroup) => {
      const step = Math.ceil(points.length / mostLandmarks);
      for (let place = 0; place < points.length; place += step)
        pin(points[place], "", "dot", nthColour(0))
          .bindTooltip(() => textElement(board.places[place].id))
          .on("click", () => pick(points[place][1], points[place][0]))
          .addTo(layer);
      const point = pointIn(value);
      if (point)
        pin(board.geographic ? point : [point[1], point[0]], "+", "new", alarm)
          .setZIndexOffset(1000)
          .addTo(layer);
    },
    [points, value],
  );
  function pick(x: number, y: number): void {
    onChange((board.geographic ? [y, x] : [x, y]).map((part) => +part.toFixed(6)).join(", "));
  }
  if (!hasPoints(board)) return null;
  return (
    <div class="place-picker is-picking">
      <p class="quiet">Or click the map where it is.</p>
      <BaseMap
        id="place-map"
        geographic={board.geographic}
        streets={streets}
        points={points}
        draw={draw}
        onClick={pick}
      />
    </div>
  );
}
