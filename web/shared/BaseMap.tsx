// A Leaflet map with its streets, on which others draw. It keeps its view until `fitKey` changes.

import L from "leaflet";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { streetCredit } from "./streets";
import { StreetTiles } from "./streetTiles";
import type { Streets } from "./types";

/** Leaflet takes a string as markup, so users' text reaches it only in an element. */
export function textElement(text: string, className = ""): HTMLElement {
  const element = document.createElement("div");
  element.textContent = text;
  element.className = className;
  return element;
}

export function pin(at: L.LatLngExpression, text: string, kind: string, colour = "", draggable = false): L.Marker {
  const html = textElement(text, `pin ${kind}`);
  html.style.background = colour;
  return L.marker(at, { keyboard: false, draggable, icon: L.divIcon({ className: "", iconSize: [20, 20], html }) });
}

interface Props {
  id: string;
  geographic: boolean;
  streets?: Streets | null;
  /** What `fitKey` brings into view. */
  points: L.LatLngTuple[];
  fitKey?: string;
  /** It is called again when it changes. */
  draw: (layer: L.LayerGroup) => void;
  onClick?: (x: number, y: number) => void;
  zoomsByWheel?: boolean;
}

export function BaseMap({ id, geographic, streets, points, fitKey, draw, onClick, zoomsByWheel = false }: Props) {
  const element = useRef<HTMLDivElement>(null);
  const latest = useRef({ points, onClick });
  latest.current = { points, onClick };
  const [map, setMap] = useState<L.Map | null>(null);
  const [hasTiles, setHasTiles] = useState(false);

  const fit = (shown: L.Map) => {
    shown.invalidateSize({ animate: false });
    if (latest.current.points.length === 0) shown.setView([30, 0], 2);
    else shown.fitBounds(latest.current.points, { padding: [24, 24], animate: false, maxZoom: geographic ? 17 : 10 });
  };

  useLayoutEffect(() => {
    if (!element.current) return undefined;
    const plane = geographic ? { maxZoom: 19 } : { crs: L.CRS.Simple, minZoom: -25, maxZoom: 25 };
    const made = L.map(element.current, {
      zoomAnimation: false,
      fadeAnimation: false,
      scrollWheelZoom: zoomsByWheel,
      zoomSnap: 0.1,
      preferCanvas: points.length > 500,
      ...plane,
    });
    made.attributionControl.setPrefix(false);
    made.on("click", ({ latlng }) => latest.current.onClick?.(latlng.lng, latlng.lat));
    made.on("zoomend", () => made.getContainer().setAttribute("data-zoom", made.getZoom().toFixed(1)));
    fit(made);
    // In a dialog that has yet to open, it has no size to fit anything into.
    let wasHidden = element.current.clientWidth === 0;
    const sizes = new ResizeObserver(() => {
      if (wasHidden) fit(made);
      else made.invalidateSize({ animate: false });
      wasHidden = made.getContainer().clientWidth === 0;
    });
    sizes.observe(element.current);
    const printing = matchMedia("print");
    printing.onchange = () => fit(made);
    setMap(made);
    return () => {
      printing.onchange = null;
      sizes.disconnect();
      made.remove();
    };
  }, [geographic]);

  useLayoutEffect(() => {
    if (map) fit(map);
  }, [fitKey]);

  useLayoutEffect(() => {
    const layer = map && streets ? new StreetTiles(streets).addTo(map) : null;
    return () => void layer?.remove();
  }, [map, streets]);

  useLayoutEffect(() => {
    if (!map) return undefined;
    const layer = L.layerGroup().addTo(map);
    draw(layer);
    return () => void layer.remove();
  }, [map, draw]);

  const loadTiles = () => {
    if (map)
      L.tileLayer("https://tile.openstreetmap.org/{z}/{x}/{y}.png", { attribution: streetCredit, opacity: 0.6 }).addTo(
        map,
      );
    setHasTiles(true);
  };
  return (
    <div class="map-frame">
      <div id={id} class="map" ref={element} />
      <div class="map-buttons">
        {geographic && !streets && !hasTiles && (
          <button type="button" title="Fetches map tiles from openstreetmap.org" onClick={loadTiles}>
            Load a street map
          </button>
        )}
        <button type="button" onClick={() => map && fit(map)}>
          Show all
        </button>
      </div>
    </div>
  );
}
