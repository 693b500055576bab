import type { Feature } from "../frame";

export const buildFeature: Feature = {};
