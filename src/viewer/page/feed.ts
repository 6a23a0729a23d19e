import type { PartName, Parts, Settings, State } from "../model.js";
import { unpack } from "../pack.js";

/** Where the page gets its layout: from the command, or from its own text. */
export interface Feed {
  /** Undefined if a later build has replaced it. */
  part<Name extends PartName>(build: string, name: Name): Promise<Parts[Name] | undefined>;
  /** Absent where nothing can be built. */
  choose?(settings: Settings): void;
}

function embedded(name: string): Response | undefined {
  const text = document.getElementById(`part-${name}`)?.textContent;
  if (!text) return undefined;
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length).map((_, i) => characters.charCodeAt(i));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}

/** `onLost` is called when the command stops answering; a state follows if it comes back. */
export function openFeed(onState: (state: State) => void, onLost: () => void): Feed {
  const state = embedded("state");
  if (state) {
    state.json().then(onState);
    return {
      part: async (_, name) =>
        embedded(name)
          ?.arrayBuffer()
          .then(unpack<Parts[typeof name]>),
    };
  }
  const events = new EventSource("events");
  events.onmessage = ({ data }) => onState(JSON.parse(data));
  events.onerror = onLost;
  return {
    part: (build, name) =>
      fetch(`parts/${build}/${name}`)
        .then((response) => (response.ok ? response.arrayBuffer() : undefined))
        .then(
          (buffer) => buffer && unpack<Parts[typeof name]>(buffer),
          () => undefined,
        ),
    choose(settings) {
      const headers = { "Content-Type": "application/json" };
      fetch("settings", { method: "POST", headers, body: JSON.stringify(settings) }).catch(onLost);
    },
  };
}
