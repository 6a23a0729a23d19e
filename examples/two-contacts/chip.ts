// The first example of North, "Molding Clay: A Manual for the Clay Layout Language": a poly wire between two contacts.
import { label, ordered, place, symbol, wire } from "claywire";

export default function twoContacts() {
  const strap = wire("poly");
  const contact = symbol("metal-poly");
  ordered("LR", () => {
    place(contact, { right: strap });
    place(contact, { left: strap });
  });
  label(strap, "strap");
}
