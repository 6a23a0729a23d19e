export { testVectors } from "../dft/pla/draw/vectors.js";
export {
  type Coverage,
  coverage,
  EVERY_FAULT,
  type Fault,
  type FaultModel,
  multipleFaults,
  /** @internal `testVectors` gives the responses with their patterns. */
  respond,
  singleFaults,
} from "../dft/pla/faults/index.js";
export { generateTests, type TestSet } from "../dft/pla/generate.js";
export type { Pattern, TestableArray } from "../dft/pla/model.js";
export { type PlaOptions, pla, plaChip, plaPins, plaTests, supplyWidth } from "../dft/pla/pla.js";
export { planTest, type TestPlan } from "../dft/pla/plan.js";
export { type BlockOptions, TEST_SCHEMES, type TestScheme } from "../dft/pla/schemes/index.js";
export { type ArraySize, sizeOf, unfold, unfoldedArray } from "../fold/array.js";
export {
  /** @internal Every function that makes or draws an array checks it. */
  checkFolding,
} from "../fold/check.js";
export { type FoldConstraints, readFoldConstraints } from "../fold/constraints.js";
export { type Folded, fold } from "../fold/fold.js";
export {
  type CellSizes,
  type FoldedMatrix,
  foldMatrix,
  type Matrix,
  type MatrixOptions,
  plaMatrix,
  readCellSizes,
  readMatrix,
  writeMatrix,
} from "../fold/matrix/index.js";
export type { FoldedArray, Plane, Segment } from "../fold/model.js";
export { FOLD_METHODS, type FoldOptions, type FoldPrices } from "../fold/options.js";
export { isPanda } from "../fold/panda/file.js";
export { readPanda } from "../fold/panda/read.js";
export { writePanda } from "../fold/panda/write.js";
export { pictureOf } from "../fold/picture.js";
export type { NamedSides as PlaSides } from "../kit/index.js";
export { rom } from "../memory/rom.js";
export type { PlaSize } from "../pla/chip.js";
export { foldPlan, foldPrices } from "../pla/folding.js";
export type { PlaLogic, Plan as PlaPlan } from "../pla/plan.js";
export { classesOf, type ElementClass } from "../pla/plato/classes.js";
export {
  type PlatoOptions,
  type PlatoSize,
  plato,
  platoChip,
  /** @internal For `comparePlas`. `platoChip` returns the same figures. */
  platoSize,
} from "../pla/plato/plato.js";
export { type OpcodeTable, readOpcodes } from "../pla/plato/table.js";
export { sizePla } from "../pla/sizing.js";
export { comparePlas, type PlaForm, type SmallestOptions } from "../pla/smallest.js";
export { type SplitChipOptions, type SplitSize, splitChip } from "../pla/split/chip.js";
export { type Split, type SplitOptions, splitPla } from "../pla/split/partition.js";
export { splitTerms } from "../pla/split/terms.js";
