import type { checksViews } from "../../api/checks";
import type { MachineHandlers } from "../../api/define";
import type { Target } from "../target";

export const checksViewHandlers: MachineHandlers<typeof checksViews, Target> = {};
