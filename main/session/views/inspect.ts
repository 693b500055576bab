import type { MachineHandlers } from "../../api/define";
import type { inspectViews } from "../../api/inspect";
import type { Target } from "../target";

export const inspectViewHandlers: MachineHandlers<typeof inspectViews, Target> = {};
