import type { Check } from "../checks.js";

export const checks: readonly Check[] = [];
