import { cacheViews } from "./caches";
import { cpuViews } from "./cpu";
import { memoryViews } from "./memory";
import { mmuViews } from "./mmu";
import { timelineViews } from "./timeline";
import { timingViews } from "./timing";

export type * from "./caches";
export type * from "./cpu";
export type * from "./memory";
export type * from "./mmu";
export type * from "./timeline";
export type * from "./timing";

export const inspectViews = {
  ...cpuViews,
  ...memoryViews,
  ...mmuViews,
  ...cacheViews,
  ...timingViews,
  ...timelineViews,
};
