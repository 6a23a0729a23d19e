"""Writes GDSII at given coordinates with gdspy or KLayout: no constraints, no compaction and no checks.

KLayout gives a script no arguments, so the job comes in the environment: JOB="gdspy|klayout KIND ROWS COLUMNS FILE".
"""
import os

tool, kind, rows, columns, path = os.environ["JOB"].split(" ", 4)
rows, columns = int(rows), int(columns)
PITCH = 64

if tool == "gdspy":
    import gdspy

    library = gdspy.GdsLibrary()
    write = library.write_gds

    def new_cell(name):
        cell = gdspy.Cell(name)
        library.add(cell)
        return cell

    def box(cell, layer, x, y):
        cell.add(gdspy.Rectangle((x, y), (x + 4, y + 6), layer=layer))

    def put(cell, child, x, y):
        cell.add(gdspy.CellReference(child, (x, y)))

else:
    import pya

    layout = pya.Layout()
    layers = [layout.layer(number, 0) for number in range(4)]
    new_cell = layout.create_cell
    write = layout.write

    def box(cell, layer, x, y):
        cell.shapes(layers[layer]).insert(pya.Box(x, y, x + 4, y + 6))

    def put(cell, child, x, y):
        cell.insert(pya.CellInstArray(child.cell_index(), pya.Trans(x, y)))


def boxes(name, count):
    cell = new_cell(name)
    for i in range(count):
        box(cell, i % 4, 8 * (i % 1000), 8 * (i // 1000))
    return cell


def grid(name, child, across, up, step=PITCH):
    cell = new_cell(name)
    for j in range(up):
        for i in range(across):
            put(cell, child, i * step, j * PITCH)
    return cell


if kind == "boxes":
    boxes("top", rows * columns)
elif kind == "instances":
    grid("top", boxes("leaf", 16), columns, rows)
elif kind == "array":
    grid("top", grid("row", boxes("leaf", 16), columns, 1), 1, rows)
elif kind == "doubling":
    row, length = boxes("leaf", 16), 1
    while length < columns:
        row, length = grid(f"row{length}", row, 2, 1, length * PITCH), 2 * length
    grid("top", row, 1, rows)
else:
    raise ValueError(f"no such kind of job: {kind}")
write(path)
