// Choosing, uploading or fetching the map.

import { useState } from "preact/hooks";
import { Dialog } from "../../shared/Dialog";
import { ask, formOf } from "../api";
import { Choice, FileButton } from "../fields";
import { useAction, useLoaded } from "../hooks";
import type { FleetProps } from "./Drivers";
import { straight } from "./model";

export interface Maps {
  /** The one that the server was started with. */
  own: string;
  osrm: boolean;
  maps: string[];
}

export type Point = [latitude: number, longitude: number];

interface Offer {
  name: string;
  size: string;
  url: string;
  file: string;
}

export const loadMaps = () => ask<Maps>("desk/maps");
/** What a fleet that has chosen no map drives on; empty for straight lines. */
export const usualRoads = ({ own, osrm }: Maps): string => own || (osrm ? "the routing server" : "");

export function pointIn(text: string): Point | null {
  const parts = text.match(/^\s*(-?\d+(?:\.\d+)?)\s*[,; ]\s*(-?\d+(?:\.\d+)?)\s*$/);
  return parts && [Number(parts[1]), Number(parts[2])];
}

/** The four that lie furthest out stand for all. */
function outermost(points: Point[]): Point[] {
  return [0, 1].flatMap((axis) => {
    const sorted = [...points].sort((a, b) => a[axis] - b[axis]);
    return [...sorted.slice(0, 1), ...sorted.slice(-1)];
  });
}

/** `points` are those that a map has to cover, beside the depots. */
export function MapChoice({ fleet, change, points }: FleetProps & { points: Point[] }) {
  const { value: maps, reload } = useLoaded(loadMaps, []);
  const [offer, setOffer] = useState<Offer | null>(null);
  const [run, isBusy] = useAction();
  if (!maps) return null;
  const depots = fleet.depots.map(({ place }) => pointIn(place)).filter((point) => point !== null);
  const body = { points: outermost([...points, ...depots]) };
  const take = ({ file }: { file: string }) => {
    change({ map: file });
    reload();
  };
  const findOffer = async () => {
    if (body.points.length === 0)
      throw new Error(
        "To know which map to fetch, give the depot as a latitude and longitude first, such as 52.11, 5.06.",
      );
    setOffer(await ask<Offer>("desk/maps/offer", { body }));
  };
  const fetchOffer = async () => {
    setOffer(null);
    take(await ask<Offer>("desk/maps/fetch", { body }));
  };
  const remove = async () => {
    if (!confirm(`Delete ${fleet.map}? Plans that were made on it can then no longer be changed or printed.`)) return;
    await ask(`desk/maps?${new URLSearchParams({ map: fleet.map })}`, { method: "DELETE" });
    take({ file: "" });
  };
  const usual = usualRoads(maps);
  const choices: [string, string][] = maps.maps.map((name) => [name, name]);
  choices.unshift(["", usual ? `The roads of ${usual}` : "None: straight lines"]);
  if (usual || fleet.map === straight) choices.push([straight, "Straight lines"]);
  return (
    <div class="row">
      <Choice label="Map" value={fleet.map} choices={choices} onChange={(map) => change({ map })} />
      <button
        type="button"
        disabled={isBusy}
        title="Asks the server of OpenStreetMap extracts"
        onClick={() => run(findOffer)}
      >
        Fetch a map
      </button>
      <FileButton
        text="Upload a map"
        onFile={(file) => run(async () => take(await ask<Offer>("desk/maps", { body: formOf([["file", file]]) })))}
      />
      {maps.maps.includes(fleet.map) && (
        <button type="button" onClick={() => run(remove)}>
          Delete it
        </button>
      )}
      {isBusy && <span role="status">Getting the map. A large one takes some minutes…</span>}
      {offer && (
        <Dialog
          title="Fetch a map"
          action="Download it"
          onSubmit={() => run(fetchOffer)}
          onClose={() => setOffer(null)}
        >
          <p>
            The smallest map that covers your places is {offer.name}, {offer.size}.
          </p>
          <p class="quiet">From {offer.url}. Its data is © OpenStreetMap contributors, under the ODbL.</p>
        </Dialog>
      )}
    </div>
  );
}
