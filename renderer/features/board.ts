import type { Feature } from "../frame";

export const boardFeature: Feature = {};
