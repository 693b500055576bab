import type { Feature } from "../frame";

export const peripheralsFeature: Feature = {};
