import type { Feature } from "../frame";

export const checksFeature: Feature = {};
