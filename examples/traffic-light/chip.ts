// The lights where a farm road crosses a highway, after Mead and Conway, "Introduction to VLSI Systems". The highway has
// the green until a car waits. A timer elsewhere is begun by `start`, and raises `short` and then `long`.
import { stateMachine } from "claywire/logic";
import { plaChip } from "claywire/pla";

const controller = stateMachine({
  inputs: ["car", "short", "long"],
  outputs: ["start", "highwayGreen", "highwayAmber", "highwayRed", "farmGreen", "farmAmber", "farmRed"],
  states: {
    highwayGoes: {
      outputs: ["highwayGreen", "farmRed"],
      next: [{ when: { car: 1, long: 1 }, to: "highwayStops", outputs: ["start"] }],
    },
    highwayStops: {
      outputs: ["highwayAmber", "farmRed"],
      next: [{ when: { short: 1 }, to: "farmGoes", outputs: ["start"] }],
    },
    farmGoes: {
      outputs: ["highwayRed", "farmGreen"],
      next: [
        { when: { car: 0 }, to: "farmStops", outputs: ["start"] },
        { when: { long: 1 }, to: "farmStops", outputs: ["start"] },
      ],
    },
    farmStops: {
      outputs: ["highwayRed", "farmAmber"],
      next: [{ when: { short: 1 }, to: "highwayGoes", outputs: ["start"] }],
    },
  },
});

export default function trafficLight() {
  plaChip(controller);
}
