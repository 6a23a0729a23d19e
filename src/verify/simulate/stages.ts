import { groupBy } from "../groups.js";
import { type Network, X } from "./network.js";

/** The sets of nets that channels could join, supplies apart. */
export class Stages {
  /** By net. */
  readonly of: Int32Array;
  count = 0;

  constructor(private readonly network: Network) {
    const { size, first, far, supply } = network;
    this.of = new Int32Array(size).fill(-1);
    for (let start = 0; start < size; start++) {
      if (this.of[start] >= 0) continue;
      const nets = [start];
      this.of[start] = this.count;
      for (const net of nets) {
        for (const other of far.subarray(first[net], first[net + 1])) {
          if (supply[other] !== X || this.of[other] >= 0) continue;
          this.of[other] = this.count;
          nets.push(other);
        }
      }
      this.count++;
    }
  }

  /** Whether some stage controls itself, however indirectly. */
  hasFeedback(): boolean {
    const { size, fanout } = this.network;
    const { first, members } = groupBy(this.count, size, (net) => this.of[net]);
    const waiting = new Int32Array(this.count);
    for (const net of fanout.members) waiting[this.of[net]]++;
    const ready = [...waiting.keys()].filter((stage) => waiting[stage] === 0);
    for (const stage of ready) {
      for (const net of members.subarray(first[stage], first[stage + 1])) {
        for (const end of fanout.members.subarray(fanout.first[net], fanout.first[net + 1])) {
          if (--waiting[this.of[end]] === 0) ready.push(this.of[end]);
        }
      }
    }
    return ready.length < this.count;
  }

  /** By stage: whether it touches a supply, or a net that passes a test. */
  reaching(isSource: (net: number) => boolean): Uint8Array {
    const { size, first, far, supply } = this.network;
    const reaches = new Uint8Array(this.count);
    for (let net = 0; net < size; net++) {
      if (supply[net] !== X || isSource(net)) reaches[this.of[net]] = 1;
      for (let arc = first[net]; arc < first[net + 1]; arc++) if (supply[far[arc]] !== X) reaches[this.of[net]] = 1;
    }
    return reaches;
  }
}
