import { Layers, Variable } from "lucide-react";
import { useEffect } from "react";
import { isAssembly, isC } from "../editor/languages";
import { type Feature, text } from "../frame";
import { CallStackPanel } from "../panels/call-stack/call-stack-panel";
import { frameLine } from "../panels/call-stack/frame-line";
import { followMachine } from "../panels/call-stack/selection";
import { GdbStatus, showGdbDialog } from "../panels/gdb/gdb-server";
import { valueHover } from "../panels/variables/value-hover";
import { VariablesPanel } from "../panels/variables/variables-panel";

function FrameFollower(): null {
  useEffect(followMachine, []);
  return null;
}

export const debugFeature: Feature = {
  panels: [
    {
      id: "variables",
      title: text("Variables", "变量"),
      icon: Variable,
      component: VariablesPanel,
      home: "right-bottom",
      layouts: { code: "right-bottom" },
      order: 20,
    },
    {
      id: "call-stack",
      title: text("Call stack", "调用栈"),
      icon: Layers,
      component: CallStackPanel,
      home: "right-bottom",
      layouts: { code: "right-bottom" },
      order: 30,
    },
  ],
  commands: [
    { id: "debug.gdb", title: text("GDB server…", "GDB 服务器…"), menu: "tools", group: "gdb", run: showGdbDialog },
  ],
  statusBar: [GdbStatus],
  background: FrameFollower,
  editorExtension: (file) => (isAssembly(file) || isC(file) ? [valueHover, frameLine(file)] : []),
};
