/** The MOSIS scalable CMOS rules for an n-well process, in lambda. Comments give MOSIS's numbers. */
export const rules = {
  "well.width": 10, // 1.1
  "well.space": 9, // 1.2
  "diff.width": 3, // 2.1
  "diff.space": 3, // 2.2
  "diff.tap": 4,
  "well.diff": 5, // 2.3
  "well.tap": 3, // 2.4
  "poly.width": 2, // 3.1
  "poly.space": 2, // 3.2
  "gate.polyOverhang": 2, // 3.3
  "gate.diffOverhang": 3, // 3.4
  "poly.diff": 1, // 3.5
  "gate.tap": 3, // 4.1
  "select.enclosure": 2, // 4.2
  "select.cut": 1, // 4.3
  "select.width": 2, // 4.4
  "select.space": 2, // 4.4
  "cut.size": 2,
  "cut.space": 2,
  "cut.enclosure": 1,
  "polyContact.poly": 3, // 5B.4
  "polyContact.diff": 1, // 5B.6
  "diffContact.diff": 4, // 6B.4
  "diffContact.poly": 1, // 6B.6, 6B.7
  "diffContact.polyContact": 2, // 6B.9
  "metal.width": 3, // 7.1
  "metal.space": 3, // 7.2
  "via.size": 2,
  "via.space": 3,
  "via.enclosure": 1,
  "via.flat": 1, // 8.4
  "metal2.width": 3, // 9.1
  "metal2.space": 4, // 9.2
  // These four are fixed in microns, and so hold for a lambda of 1.
  "pad.size": 100, // 10.1
  "pad.enclosure": 6, // 10.3
  "pad.metal": 30, // 10.4
  "pad.active": 15, // 10.5
  "metal3.width": 6, // 15.1
  "metal3.space": 4, // 15.2
  "metal3.enclosure": 2, // 15.3
};
