import { isBorder, neighboursOf, type Park } from '../../problem/park.js';

/** An escape route as cells: the start, and then the cell entered in each hour. */
export type Path = readonly number[];

/** A fractional plan: how much water falls on each cell-hour. */
export type Watering = ReadonlyMap<number, number>;

/** A cell-hour is a cell and an hour, stored as one number. */
export function cellHourOf(park: Park, cell: number, hour: number): number {
  return hour * park.obstacles.length + cell;
}

export function cellOfCellHour(park: Park, cellHour: number): number {
  return cellHour % park.obstacles.length;
}

export function hourOfCellHour(park: Park, cellHour: number): number {
  return Math.floor(cellHour / park.obstacles.length);
}

/** How wet each cell is by each hour. */
export class Wetness {
  /** For each cell, a flat list with the hour and the amount of each drop. */
  private readonly drops: (number[] | undefined)[];

  constructor(park: Park, watering: Watering) {
    this.drops = Array.from(park.obstacles, () => undefined);
    for (const [cellHour, amount] of watering)
      (this.drops[cellOfCellHour(park, cellHour)] ??= []).push(hourOfCellHour(park, cellHour), amount);
  }

  at(cell: number, hour: number): number {
    const drops = this.drops[cell];
    let sum = 0;
    if (drops) for (let at = 0; at < drops.length; at += 2) if (drops[at] <= hour) sum += drops[at + 1];
    return sum;
  }

  /** Returns the total water that a route meets. The route is cut when that total reaches 1. */
  along(path: Path): number {
    let sum = 0;
    for (let hour = 1; hour < path.length; hour++) sum += this.at(path[hour], hour);
    return sum;
  }
}

/** Each route already chosen adds this much water to its cells, so that the routes of one round spread out. */
const CROWDING_PENALTY = 0.03;
/** A round makes up to this many passes over the park, and takes up to ROUTES_PER_PASS routes from each. */
const MAX_PASSES = 20;
const ROUTES_PER_PASS = 3;
/** With the crowding penalty, a route worth adding may meet more than one whole drop. */
const MAX_SMOOTHED_WATER = 1.5;
const TOLERANCE = 1e-9;

/** Finds the escape routes that meet the least water. */
export class RouteFinder {
  private readonly stepCost: number;
  private readonly neighbours: readonly (readonly number[])[];
  /** For each cell, the least water on a route to it, as of the last pass. */
  private readonly driest: Float64Array;
  private readonly crowding: Float64Array;
  private readonly latestVisit: Int32Array;
  // A visit is the end of a route. One is kept only if it is drier than every earlier visit to its cell.
  private readonly cells: number[] = [];
  private readonly waters: number[] = [];
  private readonly previous: number[] = [];

  constructor(park: Park, stepCost: number) {
    this.stepCost = stepCost;
    const count = park.obstacles.length;
    this.neighbours = Array.from({ length: count }, (_, cell) =>
      isBorder(park.size, cell) ? [] : neighboursOf(park, cell),
    );
    this.driest = new Float64Array(count);
    this.crowding = new Float64Array(count);
    this.latestVisit = new Int32Array(count);
  }

  /** Returns diverse routes that meet less than `cutThreshold` of `wetness`, and little water in `smoothed`. */
  diverseRoutes(starts: readonly number[], smoothed: Wetness, wetness: Wetness, cutThreshold: number): Path[] {
    const found = new Map<string, Path>();
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      const before = found.size;
      for (const exit of this.exits(starts, smoothed, MAX_SMOOTHED_WATER)) {
        const path = this.pathTo(exit);
        if (wetness.along(path) >= cutThreshold || found.has(String(path))) continue;
        found.set(String(path), path);
        for (const cell of path) this.crowding[cell] += CROWDING_PENALTY;
        if (found.size === before + ROUTES_PER_PASS) break;
      }
      if (found.size === before) break;
    }
    this.crowding.fill(0);
    return [...found.values()];
  }

  /** Returns the routes that meet the least water, among those that meet less than `cutThreshold`. */
  driestRoutes(starts: readonly number[], wetness: Wetness, cutThreshold: number): Path[] {
    return this.exits(starts, wetness, cutThreshold)
      .slice(0, MAX_PASSES * ROUTES_PER_PASS)
      .map((exit) => this.pathTo(exit));
  }

  /** Returns the cells that surround the region that routes reach with less water than `level`. */
  wall(starts: readonly number[], wetness: Wetness, level: number): number[] {
    const { neighbours, driest } = this;
    this.exits(starts, wetness, level);
    return neighbours.flatMap((next, cell) =>
      driest[cell] < level ? next.filter((other) => driest[other] >= level) : [],
    );
  }

  /** The visits to the border that meet less water than `limit`, the cheapest first. */
  private exits(starts: readonly number[], wetness: Wetness, limit: number): number[] {
    const { stepCost, neighbours, driest, crowding, latestVisit, cells, waters, previous } = this;
    driest.fill(limit);
    latestVisit.fill(-1);
    let visits = 0;
    for (const start of starts) {
      cells[visits] = start;
      previous[visits] = -1;
      driest[start] = waters[visits++] = 0;
    }
    const exits: { visit: number; cost: number }[] = [];
    for (let hour = 1, from = 0; from < visits; hour++) {
      const to = visits;
      for (; from < to; from++) {
        const next = neighbours[cells[from]];
        for (let side = 0; side < next.length; side++) {
          const cell = next[side];
          if (waters[from] > driest[cell] - TOLERANCE) continue;
          const water = waters[from] + crowding[cell] + wetness.at(cell, hour);
          if (water > driest[cell] - TOLERANCE) continue;
          if (latestVisit[cell] < to) latestVisit[cell] = visits++;
          const visit = latestVisit[cell];
          cells[visit] = cell;
          previous[visit] = from;
          driest[cell] = waters[visit] = water;
        }
      }
      // An inland cell that was entered has a neighbour, so one with none is on the border.
      for (let visit = to; visit < visits; visit++)
        if (neighbours[cells[visit]].length === 0) exits.push({ visit, cost: waters[visit] + stepCost * hour });
    }
    return exits.toSorted((a, b) => a.cost - b.cost).map(({ visit }) => visit);
  }

  private pathTo(visit: number): Path {
    const path: number[] = [];
    for (let at = visit; at >= 0; at = this.previous[at]) path.push(this.cells[at]);
    return path.toReversed();
  }
}
