"""Run by KLayout: lists the layers on which a.cif and b.gds differ. job.json gives each GDSII layer's CIF name."""
import json

import pya

with open("job.json") as source:
    cif_names = json.load(source)


def layers_of(path):
    layout = pya.Layout()
    layout.read(path)
    to_nanometres = pya.ICplxTrans(layout.dbu * 1000)
    layers = {}
    for index in layout.layer_indexes():
        info = layout.get_info(index)
        number = f"{info.layer}/{info.datatype}"
        name = info.name if info.layer < 0 else cif_names.get(number, number)
        for cell in layout.top_cells():
            layers.setdefault(name, pya.Region()).insert(cell.begin_shapes_rec(index), to_nanometres)
    return layers


cif, gds = layers_of("a.cif"), layers_of("b.gds")
different = [name for name in {**cif, **gds} if not (cif.get(name, pya.Region()) ^ gds.get(name, pya.Region())).is_empty()]
with open("found.json", "w") as result:
    json.dump(different, result)
