// Draws the streets on tiles. As Leaflet's own shapes, a region's streets would take a second to show.

import L from "leaflet";
import { type StreetLayer, stepsADegree, streetCredit, streetLayers } from "./streets";
import type { Streets } from "./types";

const tileSize = 256;

/** A line on a world that is 1 wide, with the box that holds it. */
interface Outline {
  points: number[];
  west: number;
  east: number;
  north: number;
  south: number;
}

/** A region has a hundred thousand points, so this takes the steps as they come, and makes no list for each. */
function outlineOf(steps: number[]): Outline {
  const outline: Outline = { points: new Array(steps.length), west: 1, east: 0, north: 1, south: 0 };
  for (let at = 0, longitude = 0, latitude = 0; at < steps.length; at += 2) {
    longitude += steps[at] / stepsADegree;
    latitude += steps[at + 1] / stepsADegree;
    const sine = Math.sin((latitude * Math.PI) / 180);
    const x = 0.5 + longitude / 360;
    const y = 0.5 - Math.log((1 + sine) / (1 - sine)) / (4 * Math.PI);
    outline.points[at] = x;
    outline.points[at + 1] = y;
    outline.west = Math.min(outline.west, x);
    outline.east = Math.max(outline.east, x);
    outline.north = Math.min(outline.north, y);
    outline.south = Math.max(outline.south, y);
  }
  return outline;
}

function paint(pen: CanvasRenderingContext2D, tile: L.Coords, style: StreetLayer, outlines: Outline[]): void {
  const tiles = 2 ** tile.z;
  const margin = style.width / tileSize;
  pen.beginPath();
  for (const { points, west, east, north, south } of outlines) {
    const isAside = east * tiles < tile.x - margin || west * tiles > tile.x + 1 + margin;
    if (isAside || south * tiles < tile.y - margin || north * tiles > tile.y + 1 + margin) continue;
    for (let at = 0; at < points.length; at += 2) {
      const x = (points[at] * tiles - tile.x) * tileSize;
      const y = (points[at + 1] * tiles - tile.y) * tileSize;
      if (at === 0) pen.moveTo(x, y);
      else pen.lineTo(x, y);
    }
    if (!style.filled) continue;
    pen.fillStyle = style.colour;
    pen.fill();
    pen.beginPath();
  }
  pen.strokeStyle = style.colour;
  pen.lineWidth = style.width;
  pen.stroke();
}

export class StreetTiles extends L.GridLayer {
  private layers: [StreetLayer, Outline[]][];

  constructor(streets: Streets) {
    super({ attribution: streetCredit });
    this.layers = streetLayers(streets).map((layer) => [layer, layer.lines.map(outlineOf)]);
  }

  protected createTile(tile: L.Coords): HTMLElement {
    const canvas = document.createElement("canvas");
    const density = Math.ceil(devicePixelRatio);
    canvas.width = canvas.height = tileSize * density;
    const pen = canvas.getContext("2d");
    if (!pen) return canvas;
    pen.scale(density, density);
    pen.lineJoin = "bevel";
    for (const [style, outlines] of this.layers) paint(pen, tile, style, outlines);
    return canvas;
  }
}
