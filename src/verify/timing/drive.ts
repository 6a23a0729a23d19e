// The paths by which each net can be driven, and the nets that fixed inputs leave constant.
import { type Gates, MOST_STEPS, type Path, type Paths } from "./gates.js";
import { FREE, farEnd, type Switch } from "./switches.js";

/** Conditions that need no signal. */
export const [ALWAYS, NEVER] = [-1, -2];
const MOST_IN_SERIES = 256;

/**
 * A signal flows from a supply or an input, and never into a static gate's output through a pass transistor. There are
 * two exceptions: a memory cell may pull down a line that has a load, and a pass transistor may overpower a weak latch.
 */
export class Drive {
  /** By net, for those that are visible. A path that needs a switch which is never on is left out. */
  readonly paths: (Paths | undefined)[];
  /** By net: 0 or 1 if it is constant, or else `FREE`. */
  readonly level: Int8Array;
  /** By switch: others between the same two nets that are on whenever it is, as in a transmission gate. */
  readonly twins = new Map<Switch, Switch[]>();
  private readonly isSecondTwin = new Set<Switch>();

  /** `fixed` has the levels of some inputs. */
  constructor(
    readonly gates: Gates,
    readonly isInput: Uint8Array,
    fixed: ReadonlyMap<number, number>,
  ) {
    const { switches, own } = gates;
    const firsts = new Map<string, Switch>();
    for (const each of switches.list) {
      if (each.ends.some((net) => switches.supply[net] !== FREE || switches.degree(net) < 3)) continue;
      const key = `${Math.min(...each.ends)} ${Math.max(...each.ends)} ${gates.conditionOf(each)}`;
      const first = firsts.get(key);
      if (first) {
        this.twins.set(first, [...(this.twins.get(first) ?? []), each]);
        this.isSecondTwin.add(each);
      } else firsts.set(key, each);
    }
    const isOpen = (net: number): boolean =>
      gates.isWritable(net) ||
      (gates.partner[net] < 0 && switches.of(net).some((each) => switches.isLoad(each)) && gates.hasPasses(net));
    const statics = own.map((paths, net) => (paths && isOpen(net) ? this.search(net, own, paths) : paths));
    const all = statics.map((paths, net) => {
      if (!switches.isVisible[net] || isInput[net] || switches.supply[net] !== FREE) return undefined;
      return paths ?? this.search(net, statics);
    });
    this.level = switches.supply.slice();
    for (const [net, level] of fixed) this.level[net] = level;
    this.findConstants(all);
    const isPossible = (path: Path, level: number): boolean =>
      this.level[path.nets[path.nets.length - 1]] !== 1 - level && this.isConsistent(path);
    const possible = (paths: Path[], level: number): Path[] =>
      paths.every((path) => isPossible(path, level)) ? paths : paths.filter((path) => isPossible(path, level));
    this.paths = all.map((paths) => paths && [possible(paths[0], 0), possible(paths[1], 1)]);
  }

  /** The condition that a switch is on, or `ALWAYS`, or `NEVER`. */
  conditionOf(each: Switch): number {
    if (each.gate < 0 || this.level[each.gate] === each.on) return ALWAYS;
    return this.level[each.gate] === FREE ? this.gates.conditionOf(each) : NEVER;
  }

  private isConsistent({ switches }: Path): boolean {
    const conditions = switches.map((each) => this.conditionOf(each));
    return conditions.every((each) => each === ALWAYS || (each !== NEVER && !conditions.includes(each ^ 1)));
  }

  /** @param own The net's own gate, to which only the two exceptions are added. */
  private search(output: number, statics: readonly (Paths | undefined)[], own?: Paths): Paths {
    const { gates, isInput } = this;
    const { switches, partner } = gates;
    const found: Paths = [[...(own?.[0] ?? [])], [...(own?.[1] ?? [])]];
    const isWrite = own !== undefined && partner[output] >= 0;
    const owned = new Set(own?.flatMap((paths) => paths.map((path) => path.switches[0])));
    const [path, nets, conditions]: [Switch[], number[], number[]] = [[], [output], []];
    const keep = (level: number, rest?: Path): void => {
      if (rest?.nets.some((net, at) => at > 0 && nets.includes(net))) return;
      found[level].push({
        switches: path.concat(rest?.switches ?? []),
        nets: nets.concat(rest?.nets.slice(1) ?? []),
      });
    };
    let steps = 0;
    const walk = (net: number): void => {
      for (let k = 0; k < switches.degree(net) && steps++ < MOST_STEPS; k++) {
        const each = switches.at(net, k);
        const [next, condition] = [farEnd(each, net), gates.conditionOf(each)];
        if (this.isSecondTwin.has(each) || owned.has(each) || nets.includes(next)) continue;
        if (condition >= 0 && conditions.includes(condition ^ 1)) continue;
        path.push(each);
        nets.push(next);
        conditions.push(condition);
        const [gate, level] = [statics[next], switches.supply[next]];
        const isSource = level !== FREE || isInput[next] === 1 || gate !== undefined;
        if (!isSource) {
          if (path.length < MOST_IN_SERIES) walk(next);
          else steps = Infinity;
        } else if (!own || isWrite || partner[next] >= 0) {
          for (const brought of level === FREE ? [0, 1] : [level]) {
            if (level !== FREE || isInput[next]) keep(brought);
            // A memory cell only pulls its line down.
            else if (
              brought === 0 ||
              partner[next] < 0 ||
              gates.inputOf(next) < 0 ||
              !gates.hasPasses(partner[next]) ||
              !each.passes[0] ||
              this.twins.has(each)
            )
              for (const rest of (gate as Paths)[brought]) keep(brought, rest);
          }
        }
        path.pop();
        nets.pop();
        conditions.pop();
      }
    };
    walk(output);
    if (steps > MOST_STEPS) gates.truncated.add(output);
    return found;
  }

  private findConstants(all: readonly (Paths | undefined)[]): void {
    const { level, gates } = this;
    const { switches } = gates;
    const users: number[][] = [];
    for (const [net, paths] of all.entries()) {
      for (const path of paths ? paths[0].concat(paths[1]) : []) {
        for (const { gate } of path.switches) {
          if (gate < 0) continue;
          users[gate] ??= [];
          if (users[gate].at(-1) !== net) users[gate].push(net);
        }
      }
    }
    const work = all.flatMap((paths, net) => (paths && !gates.truncated.has(net) ? net : []));
    for (const net of work) {
      if (level[net] !== FREE || gates.truncated.has(net)) continue;
      // For each level: 0 if nothing brings it, 1 if only a load does, 2 if something may, and 3 if something does.
      const strengths = (all[net] as Paths).map((paths, brought) =>
        paths.reduce((most, path) => {
          const source = level[path.nets[path.nets.length - 1]];
          if (source === 1 - brought || path.switches.some((each) => this.conditionOf(each) === NEVER)) return most;
          const isSure = source === brought && path.switches.every((each) => this.conditionOf(each) === ALWAYS);
          return Math.max(most, !isSure ? 2 : switches.isLoad(path.switches[path.switches.length - 1]) ? 1 : 3);
        }, 0),
      );
      const winner = [0, 1].find(
        (each) => strengths[each] % 2 === 1 && strengths[1 - each] < Math.min(2, strengths[each]),
      );
      if (winner === undefined) continue;
      level[net] = winner;
      for (const user of users[net] ?? []) work.push(user);
    }
  }
}
