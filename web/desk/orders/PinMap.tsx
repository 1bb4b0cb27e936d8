// The orders' places, each a pin that can be dragged.

import type L from "leaflet";
import { useCallback } from "preact/hooks";
import { BaseMap, pin, textElement } from "../../shared/BaseMap";
import { alarm, nthColour } from "../../shared/colours";
import type { ReadPlace } from "./draft";
import type { Reading } from "./reading";

interface Props {
  reading: Reading;
  onMove: (place: string, x: number, y: number) => void;
  onClick?: (x: number, y: number) => void;
}

/** Beyond this many, only the depot and the places with remarks are drawn, beside a sample of the rest. */
const mostPins = 1500;

export const isOnGlobe = ({ inspection }: Reading): boolean => inspection.locations[0]?.x === undefined;
const at = (place: ReadPlace): L.LatLngTuple => [place.lat ?? place.y ?? 0, place.lon ?? place.x ?? 0];

export function PinMap({ reading, onMove, onClick }: Props) {
  const { locations, depot, diagnostics } = reading.inspection;
  const draw = useCallback(
    (layer: L.LayerGroup) => {
      const doubted = new Set(
        diagnostics.flatMap(({ row, column, severity }) => (row && !column && severity !== "note" ? row : [])),
      );
      const step = Math.ceil(locations.length / mostPins);
      locations.forEach((place, index) => {
        const isDoubted = place.rows.some((row) => doubted.has(row));
        const isDepot = place.id === depot || place.rows.length === 0;
        if (index % step !== 0 && !isDoubted && !isDepot) return;
        const marker = isDepot
          ? pin(at(place), "D", "depot", "", true).setZIndexOffset(1000)
          : pin(at(place), "", "dot", isDoubted ? alarm : nthColour(0), true);
        marker.bindTooltip(() => textElement(place.id)).addTo(layer);
        marker.on("dragend", () => onMove(place.id, marker.getLatLng().lng, marker.getLatLng().lat));
      });
    },
    [reading],
  );
  return (
    <BaseMap
      id="stops-map"
      geographic={isOnGlobe(reading)}
      streets={reading.streets}
      points={locations.map(at)}
      fitKey={String(locations.length > 0)}
      draw={draw}
      onClick={onClick}
    />
  );
}
