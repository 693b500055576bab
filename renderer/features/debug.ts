import type { Feature } from "../frame";

export const debugFeature: Feature = {};
