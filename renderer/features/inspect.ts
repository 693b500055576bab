import type { Feature } from "../frame";

export const inspectFeature: Feature = {};
