// The channels above and below the array. Leads, which are the buffers' outer wires, are vertical poly, and tracks are
// horizontal metal, so they cross freely.
import { type Box, connect, ordered, separate, type Wire, wire } from "claywire";
import type { StateBit } from "claywire/logic";
import { group, metal, poly, roles } from "../../kit/index.js";
import { fedFrom } from "../arrange.js";
import type { Route } from "../routes.js";
import { ENDS, type End, type Item, isPoly, opposite, outward, SIDES, type Side, separateTowards } from "../wiring.js";
import type { Block } from "./block.js";
import type { ArrayLayout } from "./layout.js";
import { bridgeLeads } from "./leads.js";
import { register } from "./register.js";

/** Joins the array's leads to their pins, and its state to a register. */
export class Channels {
  private readonly leads: Map<string, Wire>;
  /** What crosses the channel at the bottom, from left to right: leads in poly, and spines in metal. */
  private readonly crossing: Wire[];
  /** The outermost thing on each side so far. Pins meet their wires beyond it. */
  private readonly outermost: Record<Side, Item>;
  private readonly pinJoints: Record<Side, Box[]> = { left: [], right: [] };
  /** The tracks by which leads at the top go round to the right, from the inside outwards. */
  private readonly topTracks: Wire[] = [];
  /** Where tracks go down to poly for the register, if that is beyond the last lead. */
  private readonly lastContacts: Box[] = [];
  private readonly jumpers: Record<End, readonly Box[]>;

  constructor(
    private readonly layout: ArrayLayout,
    private readonly blocks: readonly Block[],
    private readonly routes: readonly Route[],
    private readonly state: readonly StateBit[],
  ) {
    this.leads = new Map(layout.leads);
    const [top, bottom] = ENDS.map((end) => {
      const turning = routes.filter((route) => route.end === end && route.edge !== end && !route.isDirect);
      return bridgeLeads(blocks, this.leads, end, turning.length + 2 * state.length);
    });
    this.jumpers = { top, bottom };
    this.crossing = blocks.flatMap(({ plane, side, spines, sideRails }) => {
      const leads = fedFrom(plane, "bottom").flatMap(({ signals }) =>
        signals.map((name) => this.leads.get(name) as Wire),
      );
      return side === "left" ? [...sideRails.toReversed(), spines.gnd, ...leads] : [...leads, spines.gnd, ...sideRails];
    });
    const boundary = (side: Side): Item => this.outer(side).banks[side] ?? this.outer(side).spines.gnd;
    this.outermost = { left: boundary("left"), right: boundary("right") };
  }

  private outer(side: Side): Block {
    return this.blocks[side === "left" ? 0 : this.blocks.length - 1];
  }

  /** @param railWidth That of the register's supplies. */
  draw(railWidth: number): void {
    const { crossing, outermost, state } = this;
    const names = state.flatMap(({ next, present }) => [next, present]);
    const hidden = new Set(names);
    for (const side of SIDES) this.sideLeads(side, hidden);
    const toRegister = state.length > 0 ? this.registerTracks(names) : [];
    const beside =
      toRegister.length > 0 ? register(toRegister, this.layout.rails, railWidth, this.layout.options.clockLoad) : [];
    separate("LR", [outermost.right, ...beside]);
    outermost.right = beside.at(-1) ?? outermost.right;
    for (const end of ENDS) outward(end, () => this.channel(end, end === "bottom" ? toRegister : []));
    separate("LR", crossing);
    for (const contact of this.lastContacts) separate("LR", [contact, beside[0]]);
    for (const side of SIDES) for (const box of this.pinJoints[side]) separateTowards(side, [outermost[side], box]);
  }

  /** Takes the leads on one side straight to their pins, or down to the bottom. The state at the top comes down too. */
  private sideLeads(side: Side, state: ReadonlySet<string>): void {
    const { leads, layout } = this;
    const direct = this.routes.filter(({ edge, isDirect }) => isDirect && edge === side);
    const own = fedFrom(this.outer(side).plane, side).flatMap(({ signals }) => signals);
    const descending = own.filter((name) => !direct.some((route) => route.name === name));
    const contacts = group(() => {
      for (const name of descending.length > 0 ? own : []) {
        const track = metal();
        connect({ [opposite(side)]: leads.get(name), [side]: track });
        leads.set(name, track);
      }
    });
    const order: Item[] = [this.outermost[side], ...(descending.length > 0 ? [contacts] : [])];
    const descend = (name: string, track: Wire): void => {
      const lead = poly();
      order.push(group(() => connect({ [opposite(side)]: track, bottom: lead })));
      leads.set(name, lead);
      if (side === "left") this.crossing.unshift(lead);
      else this.crossing.push(lead);
    };
    for (const name of descending.toReversed()) descend(name, leads.get(name) as Wire);
    const upper = side === "right" ? this.blocks.flatMap(({ plane }) => fedFrom(plane, "top")) : [];
    for (const name of upper
      .flatMap(({ signals }) => signals)
      .filter((own) => state.has(own))
      .reverse()) {
      const track = this.turn({ bottom: leads.get(name) as Wire }, side);
      this.topTracks.push(track);
      descend(name, track);
    }
    separateTowards(side, order);
    this.outermost[side] = order[order.length - 1];

    if (direct.length === 0) return;
    const pinJoints = ordered("TB", () => {
      for (const { name, wire: pin } of direct) connect({ [opposite(side)]: leads.get(name), [side]: pin });
    });
    this.pinJoints[side].push(pinJoints);
    for (const end of ENDS) layout.outermost[end].push(pinJoints);
  }

  /** Tracks to the register. The clock's gets a lead, which goes down from it among the others. */
  private registerTracks(names: readonly string[]): Wire[] {
    const { routes, leads, crossing } = this;
    const at = routes.findIndex(({ role }) => role === "clock");
    const clock = poly();
    const following = routes.slice(at).find(({ name, edge }) => edge === "bottom" && leads.has(name));
    const [left, right] = SIDES.map((side) => crossing.indexOf(this.outer(side).spines.gnd));
    const place = following ? crossing.indexOf(leads.get(following.name) as Wire) : right;
    crossing.splice(routes[at].edge === "left" ? left + 1 : place, 0, clock);
    leads.set(routes[at].name, clock);

    const toRegister = names.map((name) => {
      const lead = leads.get(name);
      if (lead) return this.runTrack(this.turn({ top: lead }, "right"), lead, "right", roles().gate);
      const idle = poly();
      separate("LR", [this.outermost.right, group(() => connect({ right: idle }))]);
      return idle;
    });
    return [...toRegister, this.runTrack(this.turn({ bottom: clock }, "right"), clock, "right", roles().gate)];
  }

  private turn(lead: { top: Wire } | { bottom: Wire }, side: Side): Wire {
    const track = metal();
    connect({ ...lead, [side]: track });
    return track;
  }

  /** Runs a track from its lead to a side, over the other leads and under the spines, and then to a `layer`. */
  private runTrack(track: Wire, lead: Wire, side: Side, layer?: string): Wire {
    const all = side === "right" ? this.crossing : this.crossing.toReversed();
    let piece = track;
    for (let at = all.indexOf(lead) + 1; at <= all.length; at++) {
      const needed = at === all.length ? layer : roles()[isPoly(all[at]) ? "rail" : "gate"];
      if (needed === undefined || needed === piece.layer) continue;
      const [from, to] = [piece, wire(needed)];
      const contact = group(() => connect({ [opposite(side)]: from, [side]: to }));
      separateTowards(side, [all[at - 1], contact, ...all.slice(at, at + 1)]);
      if (at === all.length) this.lastContacts.push(contact);
      piece = to;
    }
    return piece;
  }

  /** Joins the leads at one end to their pins. The pin of an input that nothing uses just ends. */
  private channel(end: End, toRegister: readonly Wire[]): void {
    const { rails, outermost } = this.layout;
    const own = this.routes.filter((route) => route.end === end && !route.isDirect);
    const turning = own.filter(({ edge }) => edge !== end);
    if (end === "top") turning.reverse();
    for (const { name, edge, wire: pin, isInside } of turning) {
      const side = edge as Side;
      const lead = this.leads.get(name);
      const track = lead && this.turn({ top: lead }, side);
      const layer = side === "right" && toRegister.length > 0 ? roles().gate : undefined;
      const last = lead && track && isInside ? this.runTrack(track, lead, side, layer) : track;
      this.pinJoints[side].push(group(() => connect({ [opposite(side)]: last, [side]: pin })));
    }
    const straight = ordered("LR", () => {
      for (const { name, edge, wire: pin } of own)
        if (edge === end) connect({ top: this.leads.get(name), bottom: pin });
    });
    const pins = (inside: boolean): Wire[] =>
      turning.filter(({ isInside }) => isInside === inside).map(({ wire }) => wire);
    const rail = end === "top" ? [rails.vdd, ...this.topTracks] : [rails.gnd];
    const order: Item[] = [...toRegister, ...pins(true), ...rail, ...pins(false), straight];
    separate("TB", order);
    for (const item of outermost[end]) separate("TB", [item, order[0]]);
    const isAtRail = this.layout.isAtRail(end);
    for (const box of this.jumpers[end]) {
      for (const item of isAtRail ? rail : outermost[end]) separate("TB", [item, box]);
      separate("TB", [box, order[isAtRail ? rail.length : 0]]);
    }
  }
}
