import type { Feature } from "../frame";

export const courseFeature: Feature = {};
