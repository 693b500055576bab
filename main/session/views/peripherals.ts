import type { MachineHandlers } from "../../api/define";
import type { peripheralsViews } from "../../api/peripherals";
import type { Target } from "../target";

export const peripheralsViewHandlers: MachineHandlers<typeof peripheralsViews, Target> = {};
