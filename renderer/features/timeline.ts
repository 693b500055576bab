import type { Feature } from "../frame";

export const timelineFeature: Feature = {};
