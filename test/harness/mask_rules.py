"""Run by KLayout: the rules about masks that Magic drops as it reads. Takes job.json and flat.gds."""
import json

import pya

with open("job.json") as source:
    job = json.load(source)
layout = pya.Layout()
layout.read("flat.gds")
masks = {
    name: pya.Region(layout.top_cell().begin_shapes_rec(layout.layer(*gds))).merged()
    for name, gds in job["masks"].items()
}
nm = job["rules"]
found = []


def report(rule, shapes):
    for shape in shapes.each():
        box = shape.bbox()
        found.append({"rule": rule, "box": [box.left, box.bottom, box.right, box.top]})


def covered(rule, inner, outer, extra=0):
    report(rule, inner.sized(nm[rule] + extra) - outer)


def distant(rule, one, other, extra=0):
    report(rule, one.sized(nm[rule] + extra) & other)


def drawn(kind, *names):
    for name in names:
        report(f"{kind}.width", masks[name].width_check(nm[f"{kind}.width"]))
        report(f"{kind}.space", masks[name].space_check(nm[f"{kind}.space"]))


def cuts(kind, shapes, *conductors):
    size = nm[f"{kind}.size"]
    report(f"{kind}.size", shapes.with_area(size * size, True) + shapes.with_perimeter(4 * size, True))
    report(f"{kind}.space", shapes.space_check(nm[f"{kind}.space"]))
    for conductor in conductors:
        covered(f"{kind}.enclosure", shapes, masks[conductor])


def nmos():
    poly, diff, cut, window, implant = (masks[name] for name in ("poly", "diff", "cut", "buried", "implant"))
    contacts = poly & diff & window
    gates = (poly & diff) - window
    for under, its_cuts in ("poly", cut & poly), ("diff", cut - poly):
        covered("cut.enclosure", its_cuts, masks[under])
        report("cut.aligned", its_cuts.sized(nm["cut.enclosure"]).merged().non_rectangles())
    cuts("cut", cut, "metal")
    distant("cut.gate", cut, gates)
    distant("cut.buried", cut, contacts)
    covered("implant.enclosure", gates & implant, implant)
    distant("implant.gate", gates - implant, implant)
    covered("buried.enclosure", contacts, window + (gates & implant).sized(nm["buried.enclosure"]))
    distant("buried.windowGate", gates.not_interacting(contacts), window)
    report("buried.empty", window.not_interacting(contacts))
    report("glass.metal", masks["glass"] - masks["metal"])


def scmos():
    active, poly, well, n, p = (masks[name] for name in ("active", "poly", "nwell", "nselect", "pselect"))
    # Magic's own deck has these too, but it does not follow a changed rule table.
    for name in "poly", "metal", "metal2", "metal3":
        drawn(name, name)
    drawn("diff", "active")
    drawn("select", "nselect", "pselect")
    cuts("cut", masks["activeCut"], "active", "metal")
    cuts("cut", masks["polyCut"], "poly", "metal")
    cuts("via", masks["via"].not_interacting(masks["glass"]), "metal", "metal2")
    cuts("via", masks["via2"].not_interacting(masks["glass"]), "metal2", "metal3")
    distant("diffContact.poly", masks["activeCut"], poly, nm["cut.enclosure"])
    distant("polyContact.diff", masks["polyCut"], active, nm["cut.enclosure"])
    covered("select.enclosure", active, n + p)
    report("select.overlap", n & p)
    for own, other in (n, p), (p, n):
        covered("select.cut", masks["activeCut"] & own, own)
        distant("select.enclosure", active & poly & own, other)
    covered("well.diff", active & p & well, well)
    covered("well.tap", active & n & well, well)
    report("well.gate", active & poly & ((n & well) + (p - well)))
    report("glass.metal", masks["glass"] - masks["metal2"] - masks["metal3"])


for mask in masks.values():
    report("grid", mask.grid_check(job["grid"], job["grid"]))
{"nmos": nmos, "scmos": scmos}[job["family"]]()
with open("found.json", "w") as result:
    json.dump(found, result)
