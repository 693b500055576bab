import type { boardViews } from "../../api/board";
import type { MachineHandlers } from "../../api/define";
import type { Target } from "../target";

export const boardViewHandlers: MachineHandlers<typeof boardViews, Target> = {};
