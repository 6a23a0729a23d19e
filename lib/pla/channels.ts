// The wiring beyond the ends of the array. Leads are vertical poly and tracks horizontal metal, so they cross freely.
import { type Box, connect, ordered, separate, type Wire, wire } from "claywire";
import type { StateBit } from "claywire/logic";
import type { Core } from "./core.js";
import { ENDS, type End } from "./personality.js";
import { register } from "./register.js";
import type { Route } from "./routes.js";
import { group, metal, opposite, outward, type Supply } from "./wiring.js";

type Item = Wire | Box;
type Side = "left" | "right";

/** Joins the array's leads to their pins, and its state to a register. */
export class Channels {
  private readonly leads: Map<string, Wire>;
  /** The leads at the bottom, from left to right. */
  private readonly lower: Wire[];
  /** On each side: where tracks go under the spine, and where they meet their pins. */
  private readonly dives: Record<Side, Box[]> = { left: [], right: [] };
  private readonly meetings: Record<Side, Box[]> = { left: [], right: [] };

  constructor(
    private readonly core: Core,
    private readonly rails: Readonly<Record<Supply, Wire>>,
    private readonly routes: readonly Route[],
  ) {
    this.leads = new Map(core.leads.map(({ name, wire }) => [name, wire]));
    this.lower = core.leads.filter(({ end }) => end === "bottom").map(({ wire }) => wire);
  }

  /** @param railWidth That of the register's supplies. */
  draw(state: readonly StateBit[], railWidth: number): void {
    const { core, rails, lower } = this;
    const { left, right } = core.spines;
    const feeds = state.length > 0 ? this.feeds(state) : [];
    const beside = feeds.length > 0 ? register(feeds, rails, railWidth) : [];
    for (const end of ENDS) outward(end, () => this.channel(end, end === "bottom" ? feeds : []));
    separate("LR", [left, ...lower, right, ...beside]);
    for (const box of this.dives.left) separate("LR", [left, box, lower[0]]);
    for (const box of this.dives.right) separate("LR", [lower[lower.length - 1], box, right]);
    for (const box of this.meetings.left) separate("LR", [box, left]);
    for (const box of this.meetings.right) separate("LR", [beside.at(-1) ?? right, box]);
  }

  /** Tracks to the register. The clock's gets a lead, which goes down from it among the others. */
  private feeds(state: readonly StateBit[]): Wire[] {
    const { routes, leads, lower } = this;
    const names = state.flatMap(({ next, present }) => [next, present]);
    const feeds = names.map((name) => {
      const lead = leads.get(name);
      if (lead) return this.dive(this.turn({ top: lead }, "right"), "right");
      const idle = wire("poly");
      this.dives.right.push(group(() => connect({ right: idle })));
      return idle;
    });
    const at = routes.findIndex(({ role }) => role === "clock");
    const lead = wire("poly");
    const following = routes.slice(at).find(({ name, edge }) => edge === "bottom" && leads.has(name));
    const place = following ? lower.indexOf(leads.get(following.name) as Wire) : lower.length;
    lower.splice(routes[at].edge === "left" ? 0 : place, 0, lead);
    leads.set(routes[at].name, lead);
    return [...feeds, this.dive(this.turn({ bottom: lead }, "right"), "right")];
  }

  private turn(lead: { top: Wire } | { bottom: Wire }, side: Side): Wire {
    const track = metal();
    connect({ ...lead, [side]: track });
    return track;
  }

  /** Carries a track on in poly, to pass under a spine. */
  private dive(track: Wire, side: Side): Wire {
    const under = wire("poly");
    this.dives[side].push(group(() => connect({ [opposite(side)]: track, [side]: under })));
    return under;
  }

  /** The pin of an input that nothing uses just ends. */
  private channel(end: End, feeds: readonly Wire[]): void {
    const own = this.routes.filter((route) => route.end === end);
    const turning = own.filter(({ edge }) => edge !== end);
    if (end === "top") turning.reverse();
    for (const { name, edge, wire: pin, isInside } of turning) {
      const side = edge as Side;
      const lead = this.leads.get(name);
      const track = lead && this.turn({ top: lead }, side);
      const last = track && isInside ? this.dive(track, side) : track;
      this.meetings[side].push(group(() => connect({ [opposite(side)]: last, [side]: pin })));
    }
    const straight = ordered("LR", () => {
      for (const { name, edge, wire: pin } of own)
        if (edge === end) connect({ top: this.leads.get(name), bottom: pin });
    });
    const pins = (inside: boolean): Wire[] =>
      turning.filter(({ isInside }) => isInside === inside).map(({ wire }) => wire);
    const rail = end === "top" ? this.rails.vdd : this.rails.gnd;
    const order: Item[] = [...feeds, ...pins(true), rail, ...pins(false), straight];
    separate("TB", order);
    for (const item of this.core.outermost[end]) separate("TB", [item, order[0]]);
  }
}
