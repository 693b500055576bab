import type { Feature } from "../frame";
import { boardFeature } from "./board";
import { buildFeature } from "./build";
import { checksFeature } from "./checks";
import { courseFeature } from "./course";
import { debugFeature } from "./debug";
import { inspectFeature } from "./inspect";
import { peripheralsFeature } from "./peripherals";
import { timelineFeature } from "./timeline";

export const FEATURES: readonly Feature[] = [
  buildFeature,
  boardFeature,
  inspectFeature,
  debugFeature,
  peripheralsFeature,
  timelineFeature,
  checksFeature,
  courseFeature,
];
